// Solves many positions of a book, one on each of the server's threads.
#pragma once

#include <cstdint>
#include <span>

#include "client/book/graph.h"
#include "common/book/book_file.h"

namespace cutnode::client {

// Given the proven bounds for the side to move, and the nodes that they took. One call at a time.
using OnSolved = absl::FunctionRef<absl::Status(BookGraph::Id, book::Range, uint64_t nodes)>;

// Neighbours in `ids` are searched at about the same time, and so share their work in the table.
absl::Status SolveEach(const BookWorkshop& workshop, const BookGraph& graph,
                       std::span<const BookGraph::Id> ids, v1::SearchOptions options,
                       OnSolved on_solved);

}  // namespace cutnode::client
