// What endgame tablebases tell the selective search. None of it becomes a proven bound.
#pragma once

#include <algorithm>
#include <vector>

#include "search/game.h"
#include "search/selective/mate.h"

namespace cutnode {

// The estimate of a win for which a tablebase gives no distance to mate. It is less by the plies
// from the root to the next capture or pawn's move, so that the winner makes progress.
inline constexpr Value kTablebaseWin = 20'000;

constexpr bool IsTablebaseWin(Value value) {
  const Value size = std::max(value, -value);
  return size <= kTablebaseWin && size > kTablebaseWin - 1000;
}

// A tablebase's answer for a root.
struct TablebaseLine {
  Value value;  // 0, a mate, or a tablebase win for either side.
  std::vector<Move> moves;
};

// Inside a selective probe, such a win counts as a mate that is this much too slow to be real. So
// all that keeps mates apart from other estimates serves it too.
inline constexpr int kTablebaseDelay = 2 * kMaxMatePlies;

constexpr bool IsDelayedMate(Value value) {
  return IsMate(value) && PlyOfMate(value) >= kTablebaseDelay;
}
constexpr Value AsDelayedMate(Value value) {
  if (!IsTablebaseWin(value)) return value;
  return value + (value > 0 ? 1 : -1) * (MateAt(kTablebaseDelay) - kTablebaseWin);
}
constexpr Value AsTablebaseWin(Value value) {
  if (!IsDelayedMate(value)) return value;
  return value - (value > 0 ? 1 : -1) * (MateAt(kTablebaseDelay) - kTablebaseWin);
}

}  // namespace cutnode
