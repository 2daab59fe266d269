#include "service/handlers/order.h"

#include <string>

#include "service/handlers/call_task.h"

namespace cutnode::service {

Demand SingleDemand(const Exchange& call, const Order& order) {
  return {.priority = order.instructions.priority.value_or(Priority::kInteractive),
          .triable = call.request.size() <= kSmallRequestBytes,
          .due = call.times.Due(call.times.arrival)};
}

absl::StatusOr<SearchRequest> FrontRequest(const Exchange& call, const Order& order,
                                           Clock::time_point since) {
  absl::StatusOr<PositionRequest> position = ReadPosition(order.positions.front());
  if (!position.ok()) return position.status();
  SearchRequest request = order.instructions.search;
  request.position = *std::move(position);
  request.options.limits.deadline = call.times.StopAt(since, Clock::now());
  return request;
}

absl::StatusOr<SearchResult> SearchFront(Exchange& call, const Order& order, const Turn& turn,
                                         Clock::time_point since,
                                         const ProgressCallback& on_progress) {
  absl::StatusOr<SearchRequest> request = FrontRequest(call, order, since);
  if (!request.ok()) return request.status();
  std::string game = request->position.game;
  absl::StatusOr<SearchResult> result =
      call.backend.engine.Search(*std::move(request), turn.stop(), on_progress);
  const bool failed_trial = turn.kind() == Turn::Kind::kTrial && Unwanted(turn);
  if (result.ok() && !failed_trial) call.Count(std::move(game), *result);
  return result;
}

}  // namespace cutnode::service
