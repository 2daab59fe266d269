// A tree's moves as text: the child's name, else its index from 0. Thread-safe.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/tree/graph.h"
#include "search/game.h"

namespace cutnode::tree {

std::string MoveName(const Graph& graph, NodeIndex node, Move move);
absl::StatusOr<Move> ParseMove(const Graph& graph, NodeIndex node, std::string_view text);

}  // namespace cutnode::tree
