#include <array>
#include <type_traits>
#include <utility>

#include "cutnode/v1/service.pb.h"
#include "service/handlers/call_task.h"
#include "service/handlers/methods.h"
#include "service/handlers/results.h"

namespace cutnode::service {
namespace {

// Search, or with its response WatchSearch.
template <class Response>
class SingleTask final : public CallTask {
 public:
  explicit SingleTask(const std::shared_ptr<Exchange>& call) : CallTask(call, Answers::kOne) {}

 private:
  Next Work(const TimeSlice& slice) override {
    absl::StatusOr<SearchResult> result =
        call().SearchFront(slice, call().times.arrival, Watcher(slice));
    if (!result.ok()) return Finish(result.status());
    if (slice.abandoned()) {
      if (slice.kind() == TimeSlice::kFull && !KnewMore(*result)) preempted_ = *std::move(result);
      return Next::kAgain;
    }
    if (const StopReason reason = result->findings.stop_reason;
        (reason == StopReason::kTime || reason == StopReason::kShutdown) && KnewMore(*result)) {
      *result = *std::move(preempted_);
      result->findings.stop_reason = reason;
    }
    Response response;
    WriteResult(*std::move(result), *response.mutable_result());
    return Finish(absl::OkStatus(), response.SerializeAsString());
  }

  // A search that starts again may run out of time before it has come as far.
  bool KnewMore(const SearchResult& now) const {
    return preempted_ && preempted_->findings.counters.nodes > now.findings.counters.nodes &&
           preempted_->findings.depth >= now.findings.depth && !now.findings.bounds.exact();
  }

  ProgressCallback Watcher(const TimeSlice& slice) {
    if constexpr (std::is_same_v<Response, v1::WatchSearchResponse>) {
      return ProgressSender<Response>(slice);
    }
    return nullptr;
  }

  std::optional<SearchResult> preempted_;
};

class BatchTask final : public CallTask {
 public:
  explicit BatchTask(const std::shared_ptr<Exchange>& call) : CallTask(call, Answers::kSeries) {}

 private:
  // Long enough that taking turns costs little.
  static constexpr std::chrono::milliseconds kShortestSlice{2};

  Next Work(const TimeSlice& slice) override {
    const Clock::time_point began = Clock::now();
    for (; call().positions.size() > 0; call().positions.Pop()) {
      const Clock::time_point now = Clock::now();
      if (slice.stop().stopped()) return Next::kAgain;
      if (slice.contested() && now - began >= kShortestSlice) return Next::kAgain;
      if (call().outbox.backlogged()) return Next::kParked;
      absl::StatusOr<SearchResult> result = call().SearchFront(slice, now);
      if (slice.abandoned()) return Next::kAgain;
      Answer(std::move(result));
    }
    return Finish(absl::OkStatus());
  }

  void Answer(absl::StatusOr<SearchResult> result) {
    google::protobuf::Arena arena(scratch_.data(), scratch_.size());
    auto& response = *google::protobuf::Arena::CreateMessage<v1::SearchBatchResponse>(&arena);
    response.set_index(index_++);
    response.mutable_status()->set_code(result.status().raw_code());
    response.mutable_status()->set_message(std::string(result.status().message()));
    if (result.ok()) WriteResult(*std::move(result), *response.mutable_result());
    call().outbox.Send(response.SerializeAsString());
  }

  uint32_t index_ = 0;
  alignas(8) std::array<char, 4096> scratch_;  // Holds a usual answer without an allocation.
};

template <class Request, class TaskOfCall>
absl::Status Start(const std::shared_ptr<Exchange>& call) {
  absl::Status status = call->Read(Request());
  if (status.ok()) CallTask::Submit(std::make_shared<TaskOfCall>(call));
  return status;
}

}  // namespace

absl::Status HandleSearch(const std::shared_ptr<Exchange>& call) {
  return Start<v1::SearchRequest, SingleTask<v1::SearchResponse>>(call);
}

absl::Status HandleWatchSearch(const std::shared_ptr<Exchange>& call) {
  return Start<v1::WatchSearchRequest, SingleTask<v1::WatchSearchResponse>>(call);
}

absl::Status HandleSearchBatch(const std::shared_ptr<Exchange>& call) {
  return Start<v1::SearchBatchRequest, BatchTask>(call);
}

}  // namespace cutnode::service
