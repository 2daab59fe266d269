#include "service/handlers/order.h"

#include <string>

#include "service/handlers/call_task.h"

namespace cutnode::service {

Demand SingleDemand(const Exchange& call, const Order& order) {
  return {.priority = order.instructions.priority.value_or(Priority::kInteractive),
          .triable = call.request.size() <= kSmallRequestBytes,
          .due = call.times.Due(call.times.arrival)};
}

absl::StatusOr<SearchResult> SearchFront(Exchange& call, const Order& order, const Turn& turn,
                                         Clock::time_point since,
                                         const ProgressCallback& on_progress) {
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

}  // namespace cutnode::service
