#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <vector>

#include "client/cli/flags/position.h"
#include "client/load/workload.h"

namespace cutnode::client {

// The flags of one workload of `cutnode load`.
class WorkloadFlags {
 public:
  std::vector<FlagGroup> Declare();

  // Fills in the defaults, and reads the positions.
  absl::StatusOr<Workload> Read(uint64_t seed, const std::stop_token& stop) const;

 private:
  absl::StatusOr<std::vector<v1::Position>> ReadPositions(const std::stop_token& stop) const;

  PositionFlags position_;
  Workload workload_;
  std::optional<int> concurrency_;
  std::optional<int> connections_;
};

}  // namespace cutnode::client
