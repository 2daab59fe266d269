// An explicit tree as the search and the engine see it: the rules, with keys and notation.
//
// Immutable, and so thread-safe. Copies share the graph and the identity.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/family.h"
#include "games/tree/notation/notation.h"
#include "games/tree/rules.h"

namespace cutnode::tree {

class TreeGame : public TreeRules {
 public:
  explicit TreeGame(Graph graph);

  Key KeyOf(const State& state) const {
    return MakeKey(state.node, static_cast<uint64_t>(state.side));
  }
  // New for each tree that is read. A hash of the contents could be made to collide.
  Key Identity() const { return identity_; }
  int Height(const State& state) const { return graph().nodes[state.node].height; }
  // Whether the subtree has one width and one depth, and its sides take turns.
  bool IsUniform(const State& state) const;

  // Says nothing, so that a search learns of leaves only by visiting them.
  Bounds StaticBounds(const State& state) const {
    constexpr Bounds kForMax = {INT32_MIN, INT32_MAX};
    return state.side == Side::kMax ? kForMax : -kForMax;
  }

  std::string Name() const { return "tree"; }
  std::string_view SideName(Side side) const { return side == Side::kMax ? "Max" : "Min"; }
  std::string MoveName(const State& state, Move move) const {
    return tree::MoveName(graph(), state.node, move);
  }
  absl::StatusOr<Move> ParseMove(const State& state, std::string_view text) const {
    return tree::ParseMove(graph(), state.node, text);
  }
  // The subtree at `state` as JSON, or a summary in parentheses if that is too long.
  std::string Text(const State& state, std::span<const Move> history) const;
  // Never a summary: nothing if the JSON is longer than `max_bytes`.
  std::optional<std::string> WholeText(const State& state, size_t max_bytes) const;
  std::string Draw(const State& state) const;

 private:
  Key identity_;
};

static_assert(Game<TreeGame> && Notation<TreeGame>);

}  // namespace cutnode::tree
