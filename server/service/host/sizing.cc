#include "service/host/sizing.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/units.h"

namespace cutnode::service {
namespace {

constexpr int kMostDefaultThreads = 256;
constexpr int kSearchesPerThread = 4;
constexpr uint64_t kMostDefaultTable = uint64_t{1} << 30;
constexpr uint64_t kMostDefaultRequestMemory = uint64_t{4} << 30;

// The memory for the table and requests.
uint64_t Room(const Sizing& sizing, int fronts, const Capacity& capacity) {
  uint64_t memory = capacity.memory;
  if (const auto& space = capacity.address_space) {
    // Helpers, runners and pollers at their most, and those of the libraries.
    const int slices = sizing.max_searches + 4 * sizing.threads;
    const uint64_t threads = sizing.threads + slices + fronts * (slices + 2) + 18;
    memory = std::min(memory, *space - std::min(*space, threads * kStackBytes));
  }
  return memory - std::min(memory, kOwnBytes);
}

absl::Status NoRoomError(const char* flag, uint64_t wanted, uint64_t room) {
  return absl::ResourceExhaustedError(
      fmt::format("{}: {} does not fit in memory, which has room for {}", flag, FormatBytes(wanted),
                  FormatBytes(room)));
}

}  // namespace

absl::StatusOr<Sizing> Sizing::Fit(const Wishes& wishes, const Capacity& capacity) {
  Sizing sizing;
  sizing.threads = wishes.threads.value_or(std::min(capacity.cores, kMostDefaultThreads));
  sizing.max_searches = wishes.max_searches.value_or(kSearchesPerThread * sizing.threads);

  const uint64_t room = Room(sizing, wishes.fronts, capacity);
  if (room < 2 * kLeastRequestMemory) {
    return absl::ResourceExhaustedError(fmt::format(
        "{} of memory is too little for --threads {} and --max-searches {}",
        FormatBytes(std::min(capacity.memory, capacity.address_space.value_or(UINT64_MAX))),
        sizing.threads, sizing.max_searches));
  }
  const uint64_t for_requests = wishes.request_memory.value_or(kLeastRequestMemory);
  if (for_requests >= room) return NoRoomError("--request-memory", for_requests, room);
  sizing.table =
      wishes.table.value_or(std::min({kMostDefaultTable, room / 2, room - for_requests}));
  if (sizing.table > room - for_requests) {
    return NoRoomError("--table", sizing.table, room - for_requests);
  }
  sizing.request_memory =
      wishes.request_memory.value_or(std::min(kMostDefaultRequestMemory, room - sizing.table));
  return sizing;
}

}  // namespace cutnode::service
