// What a game may offer to make probes to its end fast. None of it changes an exact value.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>

#include "search/game.h"

namespace cutnode {

// What a game can tell of the test "value >= gamma" at a glance.
struct Verdict {
  Bounds bounds;
  Move move = 0;               // Attains bounds.lower, if that reaches gamma.
  Value omitted = -kInfinity;  // No move that was left out is worth more; below gamma.
};

// A game that judges all moves of a node in one pass. Unless the verdict decides the test,
// `children` gets the moves that may reach gamma, best first, at most 64. Either none of them ends
// the game, or Expand also takes a finished one. Probes to the end use this in place of the rules.
//
// The heights are ProbeHeights if the game has them, and else Lengths.
template <class G>
concept Expands = Game<G> && (ScoresBySpeed<G> || StatesLength<G>) &&
                  requires(const G& game, const typename G::State& state, Value gamma,
                           typename G::Children& children, size_t index) {
                    { game.Expand(state, gamma, children) } -> std::same_as<Verdict>;
                    { children.size() } -> std::same_as<size_t>;
                    { children.move(index) } -> std::same_as<Move>;
                    { children.After(game, state, index) } -> std::same_as<typename G::State>;
                    // From these heights a node is kept in the thread's own table, or in the shared
                    // one.
                    { G::kMinNearHeight } -> std::convertible_to<int>;
                    { G::kMinTableHeight } -> std::convertible_to<int>;
                    // The entries of the thread's own.
                    { G::kNearSlots } -> std::convertible_to<size_t>;
                    // From this height, it pays to look every child up first even at a predicted
                    // All node.
                    { G::kMinLookaheadHeight } -> std::convertible_to<int>;
                    // From this one, a node is likely to be large enough to share before any child
                    // is measured.
                    { G::kMinTallHeight } -> std::convertible_to<int>;
                  };

// A serial kernel for the last few moves: the fail-soft answer to the test. It counts as one node.
template <class G>
concept Finishes = requires(const G& game, const typename G::State& state, Value gamma) {
  { G::kMaxFinishHeight } -> std::convertible_to<int>;
  { game.Finish(state, gamma) } -> std::same_as<Value>;
};

// A costly order for the children of high nodes, which Expand may leave unordered.
// It is asked for only when the table's move is lacking or has failed, and keeps that move first.
template <class G>
concept Ranks = requires(const G& game, const typename G::State& state, Value gamma,
                         std::optional<Move> first, typename G::Children& children) {
  { G::kMinRankHeight } -> std::convertible_to<int>;  // At least kMinTableHeight.
  game.Rank(state, gamma, first, children);
};

// Before a solve come `Rehearsals` selective ones, counted from 1 and ever more careful, which
// leave their moves in the table and their value as the guess. In them, the game may give a node
// its likely answer without a search.
template <class G>
concept Foresees =
    requires(const G& game, const typename G::State& state, Value gamma, int rehearsal) {
      { game.Rehearsals(state) } -> std::same_as<int>;
      { G::kMinForesightHeight } -> std::convertible_to<int>;  // At least kMinTableHeight.
      { game.Foresee(state, gamma, rehearsal) } -> std::same_as<std::optional<Value>>;
    };

}  // namespace cutnode
