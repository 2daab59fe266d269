#include "search/gamma_schedule.h"

#include <algorithm>
#include <numeric>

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

}  // namespace

Value GammaSchedule::Next(const Bracket& bracket) const {
  const Bounds useful = UsefulGammas(bracket);
  const bool first = highs_ + lows_ == 0;
  switch (driver_) {
    case Driver::kMtdf:
      return useful.Clamp(Mtdf(useful, bracket.guess, bracket.step));
    case Driver::kMtdfPlain:
      if (first) return useful.Clamp(bracket.guess);
      return last_failed_high_ ? useful.lower : useful.upper;
    case Driver::kMtSss:
      return useful.upper;
    case Driver::kMtDual:
      return useful.lower;
    case Driver::kMtdBisect:
      return first ? useful.Clamp(bracket.guess) : Middle(useful, bracket.step);
  }
  return useful.lower;
}

Value GammaSchedule::Mtdf(Bounds useful, Value guess, Value step) const {
  for (const Value scout : scouts_) {
    if (useful.Clamp(scout) == scout) return scout;
  }
  if (highs_ + lows_ == 0) return guess;
  if (lows_ == 0) return useful.lower + step * Stride(highs_);
  if (highs_ == 0) return useful.upper - step * Stride(lows_);
  return Middle(useful, step);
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
