// What the handlers that search have in common.
#pragma once

#include <utility>

#include "absl/status/statusor.h"
#include "service/core/task.h"
#include "service/handlers/envelope.h"
#include "service/handlers/exchange.h"
#include "service/handlers/requests.h"
#include "service/handlers/results.h"

namespace cutnode::service {

// The most that an answer with a trace or with scored moves takes, for as long as the caller leaves
// it unread.
inline constexpr size_t kLargeAnswerBytes = size_t{4} << 20;

// What a call asks for.
struct Order {
  Positions positions;
  Instructions instructions;
};

// `rest` gets all but the positions.
template <class Request>
absl::StatusOr<Order> TakeOrder(Exchange& call, decltype(Positions::OfBatch) find_positions,
                                Request&& rest = {}) {
  const absl::StatusOr<Positions> positions = find_positions(call.request, rest);
  if (!positions.ok()) return positions.status();
  absl::StatusOr<Instructions> instructions = ReadOptions(rest.options());
  if (!instructions.ok()) return instructions.status();
  const SearchRequest& search = instructions->search;
  const size_t answer_bytes = search.trace || search.selection.lists() ? kLargeAnswerBytes : 0;
  absl::Status room = call.Reserve(positions->largest_bytes(), answer_bytes);
  if (!room.ok()) return room;
  call.times.time_limit = instructions->time_limit;
  return Order{*positions, *std::move(instructions)};
}

inline bool Unwanted(const Turn& turn) { return turn.stop().reason() == StopReason::kCancelled; }

// Of a call with one position.
Demand SingleDemand(const Exchange& call, const Order& order);

// The request for the order's first position, with its time limit counted from `since`.
absl::StatusOr<SearchRequest> FrontRequest(const Exchange& call, const Order& order,
                                           Clock::time_point since);

// Searches that request.
absl::StatusOr<SearchResult> SearchFront(Exchange& call, const Order& order, const Turn& turn,
                                         Clock::time_point since,
                                         const ProgressCallback& on_progress = nullptr);

// A trial is silent: the call may yet be refused, and once it has sent anything it cannot be
// retried.
template <class Response>
ProgressCallback ProgressSender(Exchange& call, const Turn& turn) {
  if (turn.kind() == Turn::Kind::kTrial) return nullptr;
  return [&call](SearchResult progress) {
    Response response;
    WriteResult(std::move(progress), *response.mutable_progress());
    call.outbox.SendLatest(response.SerializeAsString());
  };
}

}  // namespace cutnode::service
