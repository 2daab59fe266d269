// Makes a book: solves its deepest positions, and backs their values up to the root by minimax.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "client/book/graph.h"

namespace cutnode::client {

struct BookPlan {
  v1::Position root;
  uint32_t plies = 0;  // Every position up to so many moves from the root,
  size_t deeper = 0;   // and then about so many deeper ones.
  std::string path;
  // A position that meets their time limit is not waited for: its moves are solved instead.
  v1::SearchOptions options;
};

struct BuiltBook {
  size_t positions = 0;
  size_t bytes = 0;
  size_t solved = 0;  // By this run.
};

// The file beside the book in which a build keeps its work, until the book is whole.
std::string JournalPath(const std::string& book_path);

// Goes on from that file, and from a book of the same root that is already at the path.
absl::StatusOr<BuiltBook> BuildBook(const BookWorkshop& workshop, const BookPlan& plan);

}  // namespace cutnode::client
