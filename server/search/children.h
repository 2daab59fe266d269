// A node's children, by the rules alone or as a game's knowledge has sifted them.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <ranges>

#include "search/game.h"

namespace cutnode {

// What a game can tell of the test "value >= gamma" at a glance.
struct Verdict {
  Bounds bounds;
  Move move = 0;               // Attains bounds.lower, if that reaches gamma.
  Value omitted = -kInfinity;  // No move that was left out is worth more; below gamma.
};

// A game that judges all moves of an unfinished game in one pass. Unless the verdict decides the
// test, `children` gets the moves that may reach gamma, best first, at most 64. None of them ends
// the game. Exact probes use this in place of the rules.
template <class G>
concept Expands =
    ScoresBySpeed<G> && requires(const G& game, const typename G::State& state, Value gamma,
                                 typename G::Children& children, size_t index) {
      { game.Expand(state, gamma, children) } -> std::same_as<Verdict>;
      { children.size() } -> std::same_as<size_t>;
      { children.move(index) } -> std::same_as<Move>;
      { children.After(game, state, index) } -> std::same_as<typename G::State>;
      // From these ProbeHeights a node is kept in the thread's own table, or in the shared one.
      { G::kMinNearHeight } -> std::convertible_to<int>;
      { G::kMinTableHeight } -> std::convertible_to<int>;
      // From this one, it pays to look every child up first even at a predicted All node.
      { G::kMinLookaheadHeight } -> std::convertible_to<int>;
      // From this one, a node is likely to be large enough to share before any child is measured.
      { G::kMinTallHeight } -> std::convertible_to<int>;
    };

template <Game G>
auto MovesInOrder(const G& game, const typename G::State& state) {
  if constexpr (OrdersMoves<G>) {
    return game.OrderedMoves(state);
  } else {
    return game.LegalMoves(state);
  }
}

// Every legal move, in search order.
template <Game G>
class AllChildren {
 public:
  using State = typename G::State;

  AllChildren(const G& game, const State& state) : moves_(MovesInOrder(game, state)) {}

  size_t size() const { return std::ranges::size(moves_); }
  Move move(size_t index) const { return std::ranges::begin(moves_)[index]; }
  State After(const G& game, const State& state, size_t index) const {
    return game.Play(state, move(index));
  }

 private:
  decltype(MovesInOrder(std::declval<const G&>(), std::declval<const State&>())) moves_;
};

// The index of `move` among `children`, or 0. So a move from the table is never played unchecked.
template <class Children>
size_t IndexOrFirst(const Children& children, std::optional<Move> move) {
  if (!move) return 0;
  for (size_t index = 0; index < children.size(); ++index) {
    if (children.move(index) == *move) return index;
  }
  return 0;
}

}  // namespace cutnode
