#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <string>

#include "common/mutex.h"
#include "cutnode/v1/service.pb.h"
#include "engine/engine.h"
#include "games/reading_limit.h"
#include "service/core/health.h"
#include "service/core/memory_budget.h"
#include "service/core/outbox.h"
#include "service/core/scheduler.h"
#include "service/core/time_limits.h"
#include "service/handlers/envelope.h"
#include "service/host/tokens.h"
#include "service/monitor/metrics.h"
#include "service/monitor/record.h"

namespace cutnode::service {

inline constexpr int kMostRequestBytes = 1 << 30;
// How long callers get to read their answers once a front has closed its port.
inline constexpr std::chrono::seconds kTimeToDeliver{2};

// What all calls share, whichever front they came by. It outlives them.
struct Backend {
  // The threads that a front may need: even with every search that may run, some are left to poll.
  int MostPollers() const { return scheduler.limits().MostSlices() + 2; }

  Engine& engine;
  Scheduler& scheduler;
  MemoryBudget& memory;
  Health& health;
  Timer& timer;
  const Tokens* tokens = nullptr;
  Metrics* metrics = nullptr;
  std::optional<std::chrono::nanoseconds> max_time;
  std::optional<std::chrono::nanoseconds> stall_timeout;
};

// A header in which a proxy may name the connection that a call came to it by.
inline constexpr const char* kConnectionHeader = "cutnode-connection";
// The Arrival::connection of such a call.
std::string BehindProxy(std::string_view proxy, std::string_view connection);

// What a front knows of a call before its request has arrived.
struct Arrival {
  std::string_view method;  // Empty for a front's own, such as health: not logged, open to all.
  std::string peer;
  std::string connection;   // The caller, unless a token or a certificate names it.
  std::string certificate;  // Names the caller's, if it has one.
  std::optional<std::string_view> authorization;
  std::optional<Clock::time_point> deadline;
};

// One call, between a front and a handler. The outbox is thread-safe; the other fields belong to
// the handler, and then to its task. The call is logged when its last holder lets go.
//
// It watches its own progress, and ends itself if the caller stalls or the engine is stuck.
class Exchange {
 public:
  // Lives while a thread is in the engine for the call.
  class Working {
   public:
    Working(Exchange& call, const StopSignal& stop);
    Working(const Working&) = delete;
    Working& operator=(const Working&) = delete;
    ~Working();

   private:
    Exchange& call_;
    ReadingLimit reading_limit_;
  };

  Exchange(const Backend& shared, Wire& wire) : backend(shared), outbox(wire) {}

  // For the front, in this order. `self` keeps the wire alive too. An error is the call's refusal.
  absl::Status Open(const std::shared_ptr<Exchange>& self, Arrival arrival);
  void AwaitMessage();
  // False if the message was cut off meanwhile, which has ended the call.
  bool MessageArrived();
  void Written(bool ok);
  void Close();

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

  // Notes that a piece of work begins, and gives the time to stop it. The request's time limit
  // counts from `since`.
  std::optional<Clock::time_point> BeginWork(Clock::time_point since);
  // The engine's request for the first of `positions`.
  absl::StatusOr<SearchRequest> FrontRequest(Clock::time_point since);
  // Searches that request.
  absl::StatusOr<SearchResult> SearchFront(const TimeSlice& slice, Clock::time_point since,
                                           const ProgressCallback& on_progress = nullptr);
  void Count(std::string game, const SearchResult& result);
  // Gives back the request and its memory, and then finishes the outbox. The lease keeps room for
  // the call itself and for its unread answers.
  void Finish(absl::Status status, std::optional<std::string> last = std::nullopt);

  const Backend& backend;
  std::string caller;                        // Whose share the call counts against.
  std::optional<MemoryBudget::Lease> lease;  // Released after the request is.
  std::string request;                       // Serialized.
  absl::Status refusal;  // Set by a front that reads the request of a call that it will refuse.
  Positions positions;
  SearchRequest search;  // With neither position nor deadline.
  std::optional<Priority> priority;
  TimeLimits times;
  CallRecord record;
  Outbox outbox;

 private:
  absl::Status Accept(const Positions& found, const v1::SearchOptions& options);
  absl::Status CheckReading();
  void CutOff(absl::Status why);
  Timer::Alarm InspectLater();
  void EndIfStalled();
  void EndIfStuck();

  std::weak_ptr<Exchange> self_;
  Timer::Alarm first_inspection_;
  std::shared_ptr<void> upload_;
  size_t answer_bytes_ = 0;  // The part of the lease that is for the answer.
  std::atomic<bool> uploading_ = false;
  std::atomic<int> idle_inspections_ = 0;  // In a row, in which the caller was waited for.

  Mutex mutex_;
  const StopSignal* working_ ABSL_GUARDED_BY(mutex_) = nullptr;
  std::optional<Clock::time_point> stop_at_ ABSL_GUARDED_BY(mutex_);
  int overdue_inspections_ ABSL_GUARDED_BY(mutex_) = 0;  // In a row.
  bool stuck_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace cutnode::service
