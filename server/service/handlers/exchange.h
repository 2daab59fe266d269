#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "cutnode/v1/service.pb.h"
#include "engine/engine.h"
#include "service/core/memory_budget.h"
#include "service/core/outbox.h"
#include "service/core/scheduler.h"
#include "service/core/time_limits.h"
#include "service/handlers/envelope.h"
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
  // Validates a request to search, fills in `positions`, `search` and the time limit, and sets the
  // memory aside. `rest` gets all but the positions.
  template <class Request>
  absl::Status Read(Request&& rest) {
    constexpr bool kBatch = std::is_same_v<std::decay_t<Request>, v1::SearchBatchRequest>;
    const auto found = (kBatch ? Positions::OfBatch : Positions::OfSingle)(request, rest);
    return found.ok() ? Accept(*found, rest.options()) : found.status();
  }
  absl::Status Accept(const Positions& found, const v1::SearchOptions& options);

  // The engine's request for the first of `positions`, with its time limit counted from `since`.
  absl::StatusOr<SearchRequest> FrontRequest(Clock::time_point since) const;
  // Searches that request.
  absl::StatusOr<SearchResult> SearchFront(const TimeSlice& slice, Clock::time_point since,
                                           const ProgressCallback& on_progress = nullptr);
  void Count(std::string game, const SearchResult& result);
  void Report();

  const Backend& backend;
  MemoryBudget::Lease lease;  // Released after the request is.
  uint64_t leased_bytes = 0;
  std::string request;  // Serialized.
  Positions positions;
  SearchRequest search;  // With neither position nor deadline.
  std::optional<Priority> priority;
  TimeLimits times;
  CallRecord record;
  Outbox outbox;
};

}  // namespace cutnode::service
