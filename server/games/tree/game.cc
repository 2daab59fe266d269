#include "games/tree/game.h"

#include <atomic>
#include <utility>

#include "fmt/format.h"
#include "games/quote.h"
#include "games/tree/json_writer.h"
#include "games/tree/outline.h"

namespace cutnode::tree {
namespace {

Key NewIdentity() {
  // Keeps identities apart from the keys of nodes, with which they are combined.
  constexpr uint64_t kTag = 0x74726565'74726565;  // "treetree"
  static std::atomic<uint64_t> trees = 0;
  return MakeKey(trees.fetch_add(1, std::memory_order_relaxed), kTag);
}

}  // namespace

TreeGame::TreeGame(Graph graph) : TreeRules(std::move(graph)), identity_(NewIdentity()) {}

std::string TreeGame::MoveName(const State& state, Move move) const {
  const NameId name = graph().EdgesOf(state.node)[move].name;
  return name == kNoName ? std::to_string(move) : std::string(graph().names[name]);
}

absl::StatusOr<Move> TreeGame::ParseMove(const State& state, std::string_view text) const {
  const std::span<const Edge> edges = graph().EdgesOf(state.node);
  const std::optional<Move> index = AsIndex(text);
  if (index && *index < edges.size() && edges[*index].name == kNoName) return *index;
  for (Move move = 0; move < edges.size(); ++move) {
    if (edges[move].name != kNoName && graph().names[edges[move].name] == text) return move;
  }

  constexpr Move kMaxListed = 8;
  std::string moves;
  for (Move move = 0; move < edges.size() && move < kMaxListed; ++move) {
    moves += (move == 0 ? "" : ", ") + Quote(MoveName(state, move));
  }
  if (edges.size() > kMaxListed) moves += fmt::format(" and {} more", edges.size() - kMaxListed);
  return absl::InvalidArgumentError(
      fmt::format("{} is not a move here; the moves are {}", Quote(text), moves));
}

std::string TreeGame::Text(const State& state, std::span<const Move> /*history*/) const {
  if (std::optional<std::string> json = WriteJson(graph(), state.node, state.side)) {
    return *std::move(json);
  }
  return fmt::format(
      "(too long to print: {} at a node of width {} and depth {}, in a tree of {} nodes)",
      SideName(state.side), LegalMoves(state).size(), Height(state), graph().nodes.size());
}

std::string TreeGame::Draw(const State& state) const { return Outline(*this, state); }

}  // namespace cutnode::tree
