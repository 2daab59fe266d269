#pragma once

#include <chrono>
#include <optional>

#include "search/options.h"

namespace cutnode::service {

// Every clock that can end a search.
struct TimeLimits {
  Clock::time_point arrival;
  std::optional<Clock::time_point> deadline;           // The call's.
  std::optional<std::chrono::nanoseconds> time_limit;  // The request's.
  std::optional<std::chrono::nanoseconds> max_time;    // The server's.

  // The deadline, less the time that the answer needs to travel.
  std::optional<Clock::time_point> AnswerBy() const;
  // When the caller wants a search to stop, if its time limit counts from `since`.
  std::optional<Clock::time_point> Due(Clock::time_point since) const;
  // The same, within the server's bound on a search that starts at `start`.
  std::optional<Clock::time_point> StopAt(Clock::time_point since, Clock::time_point start) const;
};

}  // namespace cutnode::service
