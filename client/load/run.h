#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <stop_token>
#include <vector>

#include "absl/status/statusor.h"
#include "client/load/workload.h"
#include "client/rpc/endpoint.h"

namespace cutnode::client {

struct LoadPlan {
  std::vector<Workload> workloads;
  std::chrono::nanoseconds warmup{};
  // How long calls are sent after the warm-up. If absent, every workload has max_calls.
  std::optional<std::chrono::nanoseconds> duration;
  // How long after that the last calls may take.
  std::chrono::nanoseconds drain = std::chrono::seconds(5);
  uint64_t seed = 1;
};

// Where the random choices of the workload with that index start. No two of them meet.
inline uint64_t SeedOf(const LoadPlan& plan, size_t workload) {
  return (plan.seed << 44) + (uint64_t{workload} << 36);
}

// Runs the workloads side by side, and returns a measurement for each. Fails only if the server
// cannot be reached at the start. `stop` ends the run early. `on_progress` is told now and then how
// many calls have been measured.
absl::StatusOr<std::vector<Measurement>> RunLoad(const LoadPlan& plan, const Endpoint& endpoint,
                                                 const std::stop_token& stop,
                                                 const std::function<void(uint64_t)>& on_progress);

}  // namespace cutnode::client
