#include "search/gamma_schedule.h"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace cutnode {
namespace {

// After a selective pass, so many more steps are single: a probe past the value costs as much as
// a proof, and the pass is seldom further off.
constexpr int kStepsNearAGuess = 4;

// The multiple of `step` whose test is the same as gamma's.
Value OnStep(Value gamma, Value step) { return gamma + (step - gamma % step) % step; }

Value Middle(Bounds useful, Value step) {
  return step * std::midpoint(useful.lower / step, useful.upper / step);
}

}  // namespace

std::vector<Value> GammaSchedule::Next(const Bracket& bracket, int count) const {
  assert(!bracket.settled());
  const Bounds useful{OnStep(std::max(bracket.bounds.lower, bracket.window.low) + 1, bracket.step),
                      OnStep(std::min(bracket.bounds.upper, bracket.window.high), bracket.step)};
  std::vector<Value> gammas = {useful.Clamp(Choose(bracket, useful))};
  for (int distance = 1; distance < count; ++distance) {
    for (const Value gamma :
         {gammas[0] + distance * bracket.step, gammas[0] - distance * bracket.step}) {
      if (std::ssize(gammas) < count && useful.Clamp(gamma) == gamma) gammas.push_back(gamma);
    }
  }
  return gammas;
}

Value GammaSchedule::Choose(const Bracket& bracket, Bounds useful) const {
  const bool first = highs_ + lows_ == 0;
  switch (driver_) {
    case Driver::kMtdf:
      return Mtdf(bracket, useful);
    case Driver::kMtdfPlain:
      if (first) return bracket.guess;
      return last_failed_high_ ? useful.lower : useful.upper;
    case Driver::kMtSss:
      return useful.upper;
    case Driver::kMtDual:
      return useful.lower;
    case Driver::kMtdBisect:
      return first ? bracket.guess : Middle(useful, bracket.step);
  }
  return useful.lower;
}

// Starts at the guess, steps away from it ever faster, and bisects once it has both bounds.
Value GammaSchedule::Mtdf(const Bracket& bracket, Bounds useful) const {
  for (const Value scout : scouts_) {
    if (useful.Clamp(scout) == scout) return scout;
  }
  if (highs_ + lows_ == 0) return bracket.guess;
  const int patience = bracket.close_guess ? kStepsNearAGuess : 0;
  if (lows_ == 0) return useful.lower + bracket.step * Stride(highs_ - patience);
  if (highs_ == 0) return useful.upper - bracket.step * Stride(lows_ - patience);
  return Middle(useful, bracket.step);
}

// A good guess is off by little, so the first two steps are the papers'. Then they double, until
// one spans all 32-bit values.
Value GammaSchedule::Stride(int streak) { return (Value{1} << std::clamp(streak - 2, 0, 34)) - 1; }

void GammaSchedule::Learn(Value gamma, Value answer) {
  if (std::ranges::find(scouts_, gamma) != scouts_.end()) return;
  last_failed_high_ = answer >= gamma;
  int& count = last_failed_high_ ? highs_ : lows_;
  count = std::min(count + 1, 1000);  // A driver that creeps could overflow it.
}

}  // namespace cutnode
