#include "book/library.h"

#include <algorithm>
#include <utility>

namespace cutnode::book {

void Library::Add(const std::string& shelf, int root_length, File file,
                  std::shared_ptr<const std::string> bytes) {
  Shelf& books = shelves_[shelf];
  const int least = root_length - static_cast<int>(file.header().max_plies);
  books.min_length_ = std::min(books.min_length_, least);
  books.files.push_back(std::move(file));
  books.bytes.push_back(std::move(bytes));
}

const Book* Library::Find(std::string_view shelf) const {
  const auto found = shelves_.find(shelf);
  return found == shelves_.end() ? nullptr : &found->second;
}

Bounds Library::Shelf::Find(std::string_view key) const {
  Bounds bounds;
  for (const File& file : files) {
    if (const auto range = file.Find(key)) bounds = bounds & Bounds{range->lower, range->upper};
  }
  return bounds;
}

}  // namespace cutnode::book
