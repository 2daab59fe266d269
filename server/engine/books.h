// Opening books: finding the game that each belongs to.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "book/library.h"

namespace cutnode {

// An error is InvalidArgument, and says what is wrong with the file. A plugin's book needs the
// plugin to have been added.
absl::Status AddBook(std::string bytes, book::Library& library);

// The built-in book, and those of these files. An error names the file.
absl::StatusOr<book::Library> LoadBooks(const std::vector<std::string>& paths);

}  // namespace cutnode
