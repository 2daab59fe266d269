#include "search/selective/selective_mtd.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace cutnode {
namespace {

// Values are in hundredths of a pawn.

// A selective estimate is fine-grained and unsteady, so its last few points are not worth a probe.
// The larger it is, and the more it has just changed, the less so.
Value Tolerance(Value estimate, Value guess) {
  const Value change = IsMate(guess) ? 0 : std::abs(estimate - guess);
  return 12 + std::abs(estimate) / 64 + change / 6;
}
Value SelectiveStride(Value from, int streak) {
  constexpr Value kGrowth[] = {1, 1, 3, 9, 27, 81, 243};
  return (11 + std::abs(from) / 32) * kGrowth[std::min(streak, 6)];
}
// Rather than take a longer step, the driver asks for a mate.
constexpr Value kMaxSelectiveStride = 1500;
// After so many probes that only put a mate off, it asks whether there is one at all.
constexpr int kMaxDelays = 2;

}  // namespace

// Mates and estimates are each bisected among themselves: halving the gap between them would take
// ten probes.
Value SelectiveSchedule::Choose(const Bracket& bracket, Bounds /*useful*/) const {
  const Bounds known = bracket.bounds;
  const Value guess = bracket.guess;
  if (highs() + lows() == 0) return guess;
  const bool mixed = IsMate(known.lower) != IsMate(known.upper);
  const bool one_kind = known.lower >= kSlowestMate || known.upper <= -kSlowestMate ||
                        !(IsMate(known.lower) || IsMate(known.upper));
  const Value middle = std::midpoint(known.lower + 1, known.upper);
  if (one_kind && highs() > 0 && lows() > 0) return middle;

  // From here on, all is seen by the side whose bound is being raised.
  const bool up = mixed ? IsMate(known.upper) : last_failed_high();
  const Value from = up ? known.lower : -known.upper;
  const int streak = up ? highs() : lows();
  Value gamma = from + 1 + 2 * Stride(IsMate(guess) ? streak + 1 : 0);
  if (!IsMate(from)) {
    const Value stride = SelectiveStride(from, streak);
    gamma = stride > kMaxSelectiveStride ? kSlowestMate : from + stride;
  } else if (from < 0 && (streak > kMaxDelays || highs() * lows() > 0)) {
    gamma = 1 - kSlowestMate;
  }
  return up ? gamma : 1 - gamma;
}

bool SelectiveSchedule::CloseEnough(const Bracket& bracket) const {
  const auto [lower, upper] = bracket.bounds;
  return highs() > 0 && !IsMate(lower) && upper - lower <= Tolerance(lower, bracket.guess);
}

}  // namespace cutnode
