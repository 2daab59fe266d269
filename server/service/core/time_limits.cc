#include "service/core/time_limits.h"

#include <algorithm>

namespace cutnode::service {
namespace {

// The fixed part covers a wait for a busy core at both ends. A caller who allows more time may be
// farther away, and misses a tenth of it less. And the deadline that arrives may be up to 4% too
// late: gRPC's clients round it up to three figures, and reuse an earlier one up to 3% longer.
Clock::duration TravelTime(Clock::duration allowed) {
  constexpr Clock::duration kFixed = std::chrono::milliseconds(25);
  constexpr Clock::duration kLongest = std::chrono::milliseconds(250);
  return std::min({kFixed + allowed / 10, allowed / 2, kLongest + allowed / 25});
}

Clock::time_point Earlier(std::optional<Clock::time_point> one, Clock::time_point other) {
  return std::min(one.value_or(other), other);
}

}  // namespace

std::optional<Clock::time_point> TimeLimits::AnswerBy() const {
  if (!deadline) return std::nullopt;
  return *deadline - TravelTime(*deadline - arrival);
}

std::optional<Clock::time_point> TimeLimits::Due(Clock::time_point since) const {
  return time_limit ? Earlier(AnswerBy(), since + *time_limit) : AnswerBy();
}

std::optional<Clock::time_point> TimeLimits::StopAt(Clock::time_point since,
                                                    Clock::time_point start) const {
  return max_time ? Earlier(Due(since), start + *max_time) : Due(since);
}

}  // namespace cutnode::service
