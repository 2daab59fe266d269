#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "engine/engine.h"
#include "service/core/memory_budget.h"
#include "service/core/outbox.h"
#include "service/core/scheduler.h"
#include "service/core/time_limits.h"
#include "service/monitor/metrics.h"
#include "service/monitor/record.h"

namespace cutnode::service {

// What all calls share. It outlives them.
struct Backend {
  Engine& engine;
  Scheduler& scheduler;
  MemoryBudget& memory;
  Metrics* metrics = nullptr;
  std::optional<std::chrono::nanoseconds> max_time;
};

// One call as its handler sees it. The outbox is thread-safe; the rest belongs to the handler, and
// then to its task. The call is logged when its last holder lets go.
struct Exchange {
  Exchange(const Backend& shared, Wire& wire) : backend(shared), outbox(wire) {}

  // Sets aside the memory for the request, for reading positions of up to this size, and for an
  // answer that is larger than usual.
  absl::Status Reserve(size_t position_bytes, size_t answer_bytes = 0);
  void Count(std::string game, const SearchResult& result);
  void Report();

  const Backend& backend;
  MemoryBudget::Lease lease;  // Released after the request is.
  uint64_t leased_bytes = 0;
  std::string request;  // Serialized.
  TimeLimits times;
  CallRecord record;
  Outbox outbox;
};

}  // namespace cutnode::service
