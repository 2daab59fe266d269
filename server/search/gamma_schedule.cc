#include "search/gamma_schedule.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "search/mate.h"

namespace cutnode {
namespace {

// The multiple of `step` whose test is the same as gamma's.
Value OnStep(Value gamma, Value step) { return gamma + (step - gamma % step) % step; }

// The test values that would tell something new and wanted.
Bounds UsefulGammas(const Bracket& bracket) {
  return {OnStep(std::max(bracket.bounds.lower, bracket.window.low) + 1, bracket.step),
          OnStep(std::min(bracket.bounds.upper, bracket.window.high), bracket.step)};
}

Value Middle(Bounds useful, Value step) {
  return step * std::midpoint(useful.lower / step, useful.upper / step);
}

// How far to step past the bound after `streak` probes have failed the same way. A good guess is
// off by little, so the first steps are the papers'; then they double.
Value Stride(int streak) { return (Value{1} << std::clamp(streak - 2, 0, 34)) - 1; }

// After a rehearsal so many more steps are single: a probe past the value costs as much as a proof.
constexpr int kRehearsedPatience = 4;

// A selective estimate is fine-grained and unsteady, so its last few points are not worth a probe.
// The larger it is, and the more it has just changed, the less so.
Value Tolerance(Value estimate, Value guess) {
  const Value change = IsMate(guess) ? 0 : std::abs(estimate - guess);
  return 5 + std::abs(estimate) / 64 + change / 6;
}
Value SelectiveStride(Value from, int streak) {
  constexpr Value kGrowth[] = {1, 1, 3, 9, 27, 81, 243};
  return (10 + std::abs(from) / 32) * kGrowth[std::min(streak, 6)];
}
// Rather than take a longer step, the driver asks for a mate.
constexpr Value kMaxSelectiveStride = 1500;
// After so many probes that only put a mate off, it asks whether there is one at all.
constexpr int kMaxDelays = 2;

}  // namespace

Value GammaSchedule::Next(const Bracket& bracket) const {
  const Bounds useful = UsefulGammas(bracket);
  const bool first = highs_ + lows_ == 0;
  switch (driver_) {
    case Driver::kMtdf:
      return useful.Clamp(Mtdf(useful, bracket));
    case Driver::kMtdfPlain:
      if (first) return useful.Clamp(bracket.guess);
      return last_failed_high_ ? useful.lower : useful.upper;
    case Driver::kMtSss:
      return useful.upper;
    case Driver::kMtDual:
      return useful.lower;
    case Driver::kMtdBisect:
      return first ? useful.Clamp(bracket.guess) : Middle(useful, bracket.step);
    case Driver::kSelective:
      return useful.Clamp(first ? bracket.guess : Selective(bracket.bounds, bracket.guess));
  }
  return useful.lower;
}

Value GammaSchedule::Mtdf(Bounds useful, const Bracket& bracket) const {
  for (const Value scout : scouts_) {
    if (useful.Clamp(scout) == scout) return scout;
  }
  if (highs_ + lows_ == 0) return bracket.guess;
  const int patience = bracket.rehearsed ? kRehearsedPatience : 0;
  if (lows_ == 0) return useful.lower + bracket.step * Stride(highs_ - patience);
  if (highs_ == 0) return useful.upper - bracket.step * Stride(lows_ - patience);
  return Middle(useful, bracket.step);
}

// Mates and estimates are each bisected among themselves: halving the gap between them would take
// ten probes.
Value GammaSchedule::Selective(Bounds known, Value guess) const {
  const bool mixed = IsMate(known.lower) != IsMate(known.upper);
  const bool one_kind = known.lower >= kSlowestMate || known.upper <= -kSlowestMate ||
                        !(IsMate(known.lower) || IsMate(known.upper));
  const Value middle = std::midpoint(known.lower + 1, known.upper);
  if (one_kind && highs_ > 0 && lows_ > 0) return middle;

  // From here on, all is seen by the side whose bound is being raised.
  const bool up = mixed ? IsMate(known.upper) : last_failed_high_;
  const Value from = up ? known.lower : -known.upper;
  const int streak = up ? highs_ : lows_;
  Value gamma = from + 1 + 2 * Stride(IsMate(guess) ? streak + 1 : 0);
  if (!IsMate(from)) {
    const Value stride = SelectiveStride(from, streak);
    gamma = stride > kMaxSelectiveStride ? kSlowestMate : from + stride;
  } else if (from < 0 && (streak > kMaxDelays || highs_ * lows_ > 0)) {
    gamma = 1 - kSlowestMate;
  }
  return up ? gamma : 1 - gamma;
}

bool GammaSchedule::CloseEnough(const Bracket& bracket) const {
  const auto [lower, upper] = bracket.bounds;
  return driver_ == Driver::kSelective && bracket.depth != kToTheEnd && highs_ > 0 &&
         !IsMate(lower) && upper - lower <= Tolerance(lower, bracket.guess);
}

std::vector<Value> GammaSchedule::NextSeveral(const Bracket& bracket, int count) const {
  const Bounds useful = UsefulGammas(bracket);
  std::vector<Value> gammas = {Next(bracket)};
  for (int distance = 1; distance < count; ++distance) {
    for (const Value gamma :
         {gammas[0] + distance * bracket.step, gammas[0] - distance * bracket.step}) {
      if (std::ssize(gammas) < count && useful.Clamp(gamma) == gamma) gammas.push_back(gamma);
    }
  }
  return gammas;
}

void GammaSchedule::Learn(Value gamma, Value answer) {
  if (std::ranges::find(scouts_, gamma) != scouts_.end()) return;
  last_failed_high_ = answer >= gamma;
  int& count = last_failed_high_ ? highs_ : lows_;
  count = std::min(count + 1, 1000);
}

}  // namespace cutnode
