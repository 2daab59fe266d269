#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "search/options.h"

namespace cutnode::service {

// What is logged and counted of one call.
struct CallRecord {
  std::string_view method;
  std::string_view protocol;  // Empty for gRPC.
  std::string peer;
  std::string caller;  // Its token or certificate, if the server asks for one.
  absl::Status status;
  double seconds = 0;
  std::optional<double> queue_seconds;  // Until its first slot, or its answer if it got none.
  uint64_t request_bytes = 0;
  std::string_view priority;
  uint64_t searches = 0;
  uint64_t nodes = 0;
  // Of its last search.
  std::string game;
  std::string position;
  StopReason stop_reason = StopReason::kRunning;
};

inline constexpr std::array<const char*, 10> kStopReasonNames = {
    "running", "solved",   "window",    "depth",  "time",
    "nodes",   "shutdown", "cancelled", "memory", "no_mate"};
static_assert(kStopReasonNames.size() == static_cast<size_t>(StopReason::kNoMate) + 1);

}  // namespace cutnode::service
