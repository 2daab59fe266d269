#include "service/handlers/searches.h"

#include <array>
#include <type_traits>
#include <utility>

#include "cutnode/v1/service.pb.h"
#include "service/handlers/call_task.h"
#include "service/handlers/envelope.h"
#include "service/handlers/requests.h"
#include "service/handlers/results.h"

namespace cutnode::service {
namespace {

// What a call asks for.
struct Order {
  Positions positions;
  Instructions instructions;
};

template <class Request>
absl::StatusOr<Order> TakeOrder(Exchange& call, decltype(Positions::OfBatch) find_positions) {
  Request rest;
  const absl::StatusOr<Positions> positions = find_positions(call.request, rest);
  if (!positions.ok()) return positions.status();
  absl::StatusOr<Instructions> instructions = ReadOptions(rest.options());
  if (!instructions.ok()) return instructions.status();
  if (absl::Status status = call.Reserve(positions->largest_bytes()); !status.ok()) return status;
  call.times.time_limit = instructions->time_limit;
  return Order{*positions, *std::move(instructions)};
}

bool Unwanted(const Turn& turn) { return turn.stop().reason() == StopReason::kCancelled; }

// Searches the order's first position, with its time limit counted from `since`.
absl::StatusOr<SearchResult> SearchFront(Exchange& call, const Order& order, const Turn& turn,
                                         Clock::time_point since,
                                         const ProgressCallback& on_progress = nullptr) {
  absl::StatusOr<PositionRequest> position = ReadPosition(order.positions.front());
  if (!position.ok()) return position.status();
  std::string game = position->game;
  SearchRequest request = order.instructions.search;
  request.position = *std::move(position);
  request.options.limits.deadline = call.times.StopAt(since, Clock::now());
  absl::StatusOr<SearchResult> result =
      call.backend.engine.Search(std::move(request), turn.stop(), on_progress);
  const bool failed_trial = turn.kind() == Turn::Kind::kTrial && Unwanted(turn);
  if (result.ok() && !failed_trial) call.Count(std::move(game), *result);
  return result;
}

// Search, or with its response WatchSearch.
template <class Response>
class SingleTask final : public CallTask {
 public:
  SingleTask(const std::shared_ptr<Exchange>& call, Order order)
      : CallTask(call, {.priority = order.instructions.priority.value_or(Priority::kInteractive),
                        .triable = call->request.size() <= kSmallRequestBytes,
                        .due = call->times.Due(call->times.arrival)}),
        order_(std::move(order)) {}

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

  // A trial is silent: the call may yet be refused, and once it has sent anything it cannot be
  // retried.
  ProgressCallback Watcher(const Turn& turn) {
    if constexpr (std::is_same_v<Response, v1::WatchSearchResponse>) {
      if (turn.kind() == Turn::Kind::kTrial) return nullptr;
      return [this](SearchResult progress) {
        Response response;
        WriteResult(std::move(progress), *response.mutable_progress());
        call().outbox.SendLatest(response.SerializeAsString());
      };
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
