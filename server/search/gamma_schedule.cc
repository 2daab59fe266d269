#include "search/gamma_schedule.h"

#include <algorithm>
#include <numeric>

namespace cutnode {
namespace {

// The test values that would tell something new and wanted.
Bounds UsefulGammas(const Bracket& bracket) {
  return {std::max(bracket.bounds.lower, bracket.window.low) + 1,
          std::min(bracket.bounds.upper, bracket.window.high)};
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
      return useful.Clamp(Mtdf(useful, bracket.guess));
    case Driver::kMtdfPlain:
      if (first) return useful.Clamp(bracket.guess);
      return last_failed_high_ ? useful.lower : useful.upper;
    case Driver::kMtSss:
      return useful.upper;
    case Driver::kMtDual:
      return useful.lower;
    case Driver::kMtdBisect:
      return first ? useful.Clamp(bracket.guess) : std::midpoint(useful.lower, useful.upper);
  }
  return useful.lower;
}

Value GammaSchedule::Mtdf(Bounds useful, Value guess) const {
  for (const Value scout : scouts_) {
    if (useful.Clamp(scout) == scout) return scout;
  }
  if (highs_ + lows_ == 0) return guess;
  if (lows_ == 0) return useful.lower + Stride(highs_);
  if (highs_ == 0) return useful.upper - Stride(lows_);
  return std::midpoint(useful.lower, useful.upper);
}

std::vector<Value> GammaSchedule::NextSeveral(const Bracket& bracket, int count) const {
  const Bounds useful = UsefulGammas(bracket);
  std::vector<Value> gammas = {Next(bracket)};
  for (int distance = 1; distance < count; ++distance) {
    for (const Value gamma : {gammas[0] + distance, gammas[0] - distance}) {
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
