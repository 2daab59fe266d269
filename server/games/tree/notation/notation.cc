#include "games/tree/notation/notation.h"

#include <optional>
#include <span>

#include "fmt/format.h"
#include "games/quote.h"

namespace cutnode::tree {

std::string MoveName(const Graph& graph, NodeIndex node, Move move) {
  const NameId name = graph.EdgesOf(node)[move].name;
  return name == kNoName ? std::to_string(move) : std::string(graph.names[name]);
}

absl::StatusOr<Move> ParseMove(const Graph& graph, NodeIndex node, std::string_view text) {
  const std::span<const Edge> edges = graph.EdgesOf(node);
  const std::optional<Move> index = AsIndex(text);
  if (index && *index < edges.size() && edges[*index].name == kNoName) return *index;
  for (Move move = 0; move < edges.size(); ++move) {
    if (edges[move].name != kNoName && graph.names[edges[move].name] == text) return move;
  }

  constexpr Move kMaxListed = 8;
  std::string moves;
  for (Move move = 0; move < edges.size() && move < kMaxListed; ++move) {
    moves += (move == 0 ? "" : ", ") + Quote(MoveName(graph, node, move));
  }
  if (edges.size() > kMaxListed) moves += fmt::format(" and {} more", edges.size() - kMaxListed);
  return absl::InvalidArgumentError(
      fmt::format("{} is not a move here; the moves are {}", Quote(text), moves));
}

}  // namespace cutnode::tree
