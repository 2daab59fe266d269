// The books that a server has.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "common/book/book_file.h"
#include "search/book.h"

namespace cutnode::book {

// The file of the 7x6 Connect Four book. A test checks it, so it may be trusted.
std::string_view BuiltInBook();

// Thread-safe once every book has been added.
class Library {
 public:
  // `shelf` names the game and the board: see BookShelfOf. `root_length` is that of the book's
  // root. `bytes`, if not null, is what `file` views.
  void Add(const std::string& shelf, int root_length, File file,
           std::shared_ptr<const std::string> bytes);

  // All the books of that shelf as one, or null.
  const Book* Find(std::string_view shelf) const;

 private:
  class Shelf final : public Book {
   public:
    Bounds Find(std::string_view key) const override;

    using Book::min_length_;
    std::vector<File> files;
    std::vector<std::shared_ptr<const std::string>> bytes;
  };

  std::map<std::string, Shelf, std::less<>> shelves_;
};

}  // namespace cutnode::book
