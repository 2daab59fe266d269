// The retry policy. Every call of the service is safe to repeat.
//
// gRPC repeats a call that was refused, and obeys the server's pushback, but gives up on one whose
// answer has begun. The client resumes those.
#pragma once

#include <chrono>
#include <optional>
#include <stop_token>

#include "absl/status/status.h"

namespace cutnode::client {

inline constexpr char kServiceConfig[] = R"({"methodConfig": [{
  "name": [{"service": "cutnode.v1.SearchService"}],
  "retryPolicy": {
    "maxAttempts": 5, "initialBackoff": "0.1s", "maxBackoff": "1s", "backoffMultiplier": 2,
    "retryableStatusCodes": ["UNAVAILABLE", "RESOURCE_EXHAUSTED", "CANCELLED"]}}]})";

// What ends a call early, over all its attempts.
struct Call {
  std::stop_token stop;
  std::optional<std::chrono::system_clock::time_point> deadline;
};

// Whether a server that died or drains explains `status`. A proxy reports that in several ways.
bool IsBroken(const absl::Status& status);

// The pauses between the attempts of one call.
class Backoff {
 public:
  explicit Backoff(int max_pauses) : max_pauses_(max_pauses) {}

  // Pauses and returns true, unless the attempts are used up, or the call is stopped or out of
  // time.
  bool Pause(const Call& call);
  void Reset() { pauses_ = 0; }

 private:
  const int max_pauses_;
  int pauses_ = 0;
};

// Returns false if stopped first.
bool SleepUntil(std::chrono::steady_clock::time_point time, const std::stop_token& stop);

}  // namespace cutnode::client
