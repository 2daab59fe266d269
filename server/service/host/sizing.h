#pragma once

#include <cstdint>
#include <optional>

#include "absl/status/statusor.h"
#include "service/host/capacity.h"

namespace cutnode::service {

// The sizes that the operator chose.
struct Wishes {
  std::optional<int> threads;
  std::optional<int> max_searches;
  std::optional<uint64_t> table;
  std::optional<uint64_t> request_memory;
  int fronts = 1;  // Each has threads of its own.
};

struct Sizing {
  // Fills in the rest from `capacity`, and refuses what would not fit in memory.
  static absl::StatusOr<Sizing> Fit(const Wishes& wishes, const Capacity& capacity);

  int threads = 0;
  int max_searches = 0;
  uint64_t table = 0;
  uint64_t request_memory = 0;
};

// Of every thread: a search may be 1,000 moves deep.
inline constexpr uint64_t kStackBytes = uint64_t{8} << 20;
// A third each: code; connections and the stacks in use; the overshoot of arriving messages.
inline constexpr uint64_t kOwnBytes = uint64_t{48} << 20;
inline constexpr uint64_t kLeastRequestMemory = uint64_t{8} << 20;

}  // namespace cutnode::service
