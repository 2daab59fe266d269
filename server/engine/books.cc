#include "engine/books.h"

#include <fmt/core.h>

#include <utility>

#include "engine/catalog.h"
#include "games/quote.h"

namespace cutnode {
namespace {

absl::Status Shelve(absl::StatusOr<book::File> file, std::shared_ptr<const std::string> bytes,
                    book::Library& library) {
  if (!file.ok()) return file.status();
  const book::Header& header = file->header();
  const auto foreign = [&](std::string_view why) {
    return absl::InvalidArgumentError(fmt::format(
        "it is a book of {}, which this server cannot use: {}", Quote(header.game), why));
  };
  const OpenedPosition root = OpenPosition({header.game, header.position});
  if (!root.ok()) return foreign(std::string(root.status().message()));
  const absl::StatusOr<BookKeys> keys = (*root)->KeysForBook();
  if (!keys.ok()) return foreign(std::string(keys.status().message()));
  if (!file->Find(keys->key)) return foreign("it was made for other rules of that name");
  library.Add((*root)->BookShelf(), (*root)->Length(), *std::move(file), std::move(bytes));
  return absl::OkStatus();
}

}  // namespace

absl::Status NoBooksError(bool path_dependent) {
  return absl::InvalidArgumentError(
      path_dependent ? "this game has no books, since a position's value depends on the path to it"
                     : "this game has no books, since its positions belong to one request alone");
}

absl::Status AddBook(std::string bytes, book::Library& library) {
  const auto kept = std::make_shared<const std::string>(std::move(bytes));
  return Shelve(book::File::Open(*kept), kept, library);
}

absl::StatusOr<book::Library> LoadBooks(const std::vector<std::string>& paths) {
  book::Library library;
  absl::Status status = Shelve(book::File::OpenTrusted(book::BuiltInBook()), nullptr, library);
  if (!status.ok()) return Prefixed("the built-in book", status);
  for (const std::string& path : paths) {
    absl::StatusOr<std::string> bytes = book::ReadBytes(path);
    status = bytes.ok() ? AddBook(*std::move(bytes), library) : bytes.status();
    if (!status.ok()) return Prefixed("--book " + path, status);
  }
  return library;
}

}  // namespace cutnode
