#include "games/tree/game.h"

#include <atomic>
#include <utility>
#include <vector>

#include "fmt/format.h"
#include "games/tree/notation/json_writer.h"
#include "games/tree/notation/outline.h"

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

// In a uniform tree a node's height fixes its level and its side, so each is looked at once.
bool TreeGame::IsUniform(const State& state) const {
  std::vector<bool> seen(graph().nodes.size());
  for (std::vector<State> open = {state}; !open.empty();) {
    const State parent = open.back();
    open.pop_back();
    if (LegalMoves(parent).size() != LegalMoves(state).size()) return false;
    for (const Move move : LegalMoves(parent)) {
      const State child = Play(parent, move);
      if (Height(child) != Height(parent) - 1) return false;
      if (Height(child) == 0) continue;
      if (child.side == parent.side) return false;
      if (!seen[child.node]) open.push_back(child);
      seen[child.node] = true;
    }
  }
  return true;
}

std::string TreeGame::Text(const State& state, std::span<const Move> /*history*/) const {
  if (std::optional<std::string> json = WriteJson(graph(), state.node, state.side)) {
    return *std::move(json);
  }
  return fmt::format(
      "(too long to print: {} at a node of width {} and depth {}, in a tree of {} nodes)",
      SideName(state.side), LegalMoves(state).size(), Height(state), graph().nodes.size());
}

std::optional<std::string> TreeGame::WholeText(const State& state, size_t max_bytes) const {
  return WriteJson(graph(), state.node, state.side, max_bytes);
}

std::string TreeGame::Draw(const State& state) const { return Outline(*this, state); }

}  // namespace cutnode::tree
