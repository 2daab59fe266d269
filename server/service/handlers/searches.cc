#include "service/handlers/searches.h"

#include <array>
#include <type_traits>
#include <utility>

#include "cutnode/v1/service.pb.h"
#include "service/handlers/call_task.h"
#include "service/handlers/order.h"
#include "service/handlers/results.h"

namespace cutnode::service {
namespace {

// Search, or with its response WatchSearch.
template <class Response>
class SingleTask final : public CallTask {
 public:
  SingleTask(const std::shared_ptr<Exchange>& call, Order order)
      : CallTask(call, SingleDemand(*call, order)), order_(std::move(order)) {}

 private:
  Next Work(const Turn& turn) override {
    absl::StatusOr<SearchResult> result =
        SearchFront(call(), order_, turn, call().times.arrival, Watcher(turn));
    if (!result.ok()) return Finish(result.status());
    if (Unwanted(turn)) return Next::kAgain;
    Response response;
    WriteResult(*std::move(result), *response.mutable_result());
    return Finish(absl::OkStatus(), response.SerializeAsString());
  }

  ProgressCallback Watcher(const Turn& turn) {
    if constexpr (std::is_same_v<Response, v1::WatchSearchResponse>) {
      return ProgressSender<Response>(call(), turn);
    }
    return nullptr;
  }

  Order order_;
};

class BatchTask final : public CallTask {
 public:
  BatchTask(const std::shared_ptr<Exchange>& call, Order order)
      : CallTask(call, {.priority = order.instructions.priority.value_or(Priority::kBulk)}),
        order_(std::move(order)) {}

 private:
  // Long enough that taking turns costs little.
  static constexpr std::chrono::milliseconds kShortestTurn{2};

  Next Work(const Turn& turn) override {
    const Clock::time_point began = Clock::now();
    for (; order_.positions.size() > 0; order_.positions.Pop()) {
      const Clock::time_point now = Clock::now();
      if (turn.stop().stopped()) return Next::kAgain;
      if (turn.contested() && now - began >= kShortestTurn) return Next::kAgain;
      if (call().outbox.backlogged()) return Next::kParked;
      absl::StatusOr<SearchResult> result = SearchFront(call(), order_, turn, now);
      if (Unwanted(turn)) return Next::kAgain;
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

  Order order_;
  uint32_t index_ = 0;
  alignas(8) std::array<char, 4096> scratch_;  // Holds a usual answer without an allocation.
};

template <class TaskOfCall>
absl::Status Start(const std::shared_ptr<Exchange>& call, absl::StatusOr<Order> order) {
  if (!order.ok()) return order.status();
  CallTask::Submit(std::make_shared<TaskOfCall>(call, *std::move(order)));
  return absl::OkStatus();
}

}  // namespace

absl::Status HandleSearch(const std::shared_ptr<Exchange>& call) {
  return Start<SingleTask<v1::SearchResponse>>(
      call, TakeOrder<v1::SearchRequest>(*call, Positions::OfSingle));
}

absl::Status HandleWatchSearch(const std::shared_ptr<Exchange>& call) {
  return Start<SingleTask<v1::WatchSearchResponse>>(
      call, TakeOrder<v1::WatchSearchRequest>(*call, Positions::OfSingle));
}

absl::Status HandleSearchBatch(const std::shared_ptr<Exchange>& call) {
  return Start<BatchTask>(call, TakeOrder<v1::SearchBatchRequest>(*call, Positions::OfBatch));
}

}  // namespace cutnode::service
