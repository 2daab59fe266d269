// What a game may offer to make its endgame search fast. None of it changes an exact value.
//
// Each aid repays its cost only above some size of subtree, so the game names the height from
// which it is used. Heights are ProbeHeights if the game has them, and else Lengths.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>

#include "search/game.h"

namespace cutnode {

// What a game can tell of the test "value >= gamma" without a search.
struct Verdict {
  Bounds bounds;
  Move move = 0;               // Attains bounds.lower, if that reaches gamma.
  Value omitted = -kInfinity;  // No move that was left out is worth more; below gamma.
};

// Move expansion: the game judges all moves of a node in one pass. Unless the verdict decides the
// test, `children` gets the moves that may reach gamma, best first. Either none of them ends the
// game, or Expand also takes a finished one. Probes to the end use this in place of the rules.
template <class G>
concept Expands = Game<G> && (ScoresBySpeed<G> || StatesLength<G>) &&
                  requires(const G& game, const typename G::State& state, Value gamma,
                           typename G::Children& children, size_t index) {
                    { game.Expand(state, gamma, children) } -> std::same_as<Verdict>;
                    { children.size() } -> std::same_as<size_t>;
                    { children.move(index) } -> std::same_as<Move>;
                    { children.After(game, state, index) } -> std::same_as<typename G::State>;
                    G::Children::kCapacity;  // The most children.
                    G::kCacheSlots;          // The size of the thread-local cache,
                    G::kMinCacheHeight;      // and the height from which it is used.
                    G::kMinTableHeight;      // From here the shared table takes its place.
                    G::kMinEtcHeight;        // From here ETC pays even at a predicted All node.
                    G::kMinEagerHeight;      // From here a child is almost surely worth sharing.
                  };

// A serial solver for the last few moves: the fail-soft answer to the test. It counts as one node.
template <class G>
concept SolvesLastMoves = requires(const G& game, const typename G::State& state, Value gamma) {
  { G::kMaxLastMovesHeight } -> std::convertible_to<int>;
  { game.SolveLastMoves(state, gamma) } -> std::same_as<Value>;
};

// A costly order for the children of high nodes, which Expand may leave unordered.
// It is asked for only when the table's move is lacking or has failed, and keeps that move first.
template <class G>
concept Ranks = requires(const G& game, const typename G::State& state, Value gamma,
                         std::optional<Move> first, typename G::Children& children) {
  { G::kMinRankHeight } -> std::convertible_to<int>;  // At least kMinTableHeight.
  game.Rank(state, gamma, first, children);
};

// Before a solve come `SelectivePasses` selective ones, counted from 1 and ever more careful. They
// leave their moves in the table, and their value as the guess. In them, ProbCut may give a node
// its likely answer without a search.
template <class G>
concept HasProbCut =
    requires(const G& game, const typename G::State& state, Value gamma, int pass) {
      { game.SelectivePasses(state) } -> std::same_as<int>;
      { G::kMinProbCutHeight } -> std::convertible_to<int>;  // At least kMinTableHeight.
      { game.ProbCut(state, gamma, pass) } -> std::same_as<std::optional<Value>>;
    };

}  // namespace cutnode
