// The values of a game that is won by mate, and is far too long to be searched to its end.
//
// A true value is 0 or a mate, which counts kMate less the plies from the root of the search to
// the mate. Estimates lie strictly between the slowest mates.
#pragma once

#include <algorithm>
#include <concepts>

#include "search/value.h"

namespace cutnode {

inline constexpr Value kMate = 32767;
inline constexpr Value kSlowestMate = 32001;

// No search looks further than this, which bounds its stack.
inline constexpr int kMaxMatePlies = 250;
// Deepening stops here, to leave room for the lines that extensions lengthen.
inline constexpr int kMaxSelectiveDepth = 100;

// For the side that gives mate at `ply`.
constexpr Value MateAt(int ply) { return std::max(kMate - ply, kSlowestMate); }
constexpr bool IsMate(Value value) { return value >= kSlowestMate || value <= -kSlowestMate; }
constexpr int PlyOfMate(Value value) { return static_cast<int>(kMate - std::max(value, -value)); }

// A mate in the winner's own moves, negative if the root's side is mated; and back.
constexpr int MovesToMate(Value value) {
  return value > 0 ? (PlyOfMate(value) + 1) / 2 : -(PlyOfMate(value) / 2);
}
constexpr Value MateIn(int moves) {
  return moves > 0 ? MateAt(2 * moves - 1) : -MateAt(-2 * moves);
}

// The sides take turns, and a state knows how many plies it is from the root.
template <class G>
concept EndsInMate = requires(const G& game, const typename G::State& state) {
  { game.Ply(state) } -> std::same_as<int>;
  // The same position at ply 0.
  { game.AsRoot(state) } -> std::same_as<typename G::State>;
};

}  // namespace cutnode
