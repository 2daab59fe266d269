#include "service/handlers/reviews.h"

#include <cstdint>
#include <string>
#include <utility>

#include "cutnode/v1/service.pb.h"
#include "service/handlers/call_task.h"
#include "service/handlers/order.h"

namespace cutnode::service {
namespace {

// Like a batch, it gives up its slot between moves if another call waits.
class ReviewTask final : public CallTask {
 public:
  ReviewTask(const std::shared_ptr<Exchange>& call, Order order, size_t last_move)
      : CallTask(call, {.priority = order.instructions.priority.value_or(Priority::kBulk)}),
        order_(std::move(order)),
        next_(last_move > 0 ? last_move : SIZE_MAX) {}

 private:
  Next Work(const Turn& turn) override {
    do {
      if (turn.stop().stopped()) return Next::kAgain;
      if (call().outbox.backlogged()) return Next::kParked;
      absl::StatusOr<SearchRequest> request = FrontRequest(call(), order_, Clock::now());
      if (!request.ok()) return Finish(request.status());
      std::string game = request->position.game;
      absl::StatusOr<MoveReview> review =
          call().backend.engine.Review(*std::move(request), next_, turn.stop());
      if (!review.ok()) return Finish(review.status());
      call().Count(std::move(game), review->result);
      if (Unwanted(turn)) return Next::kAgain;
      next_ = review->number - 1;
      call().outbox.Send(ReviewMessage(*std::move(review)).SerializeAsString());
      if (next_ == 0) return Finish(absl::OkStatus());
    } while (!turn.contested());
    return Next::kAgain;
  }

  Order order_;
  size_t next_;  // The number of the move.
};

}  // namespace

absl::Status HandleReview(const std::shared_ptr<Exchange>& call) {
  v1::ReviewRequest rest;
  absl::StatusOr<Order> order = TakeOrder(*call, Positions::OfSingle, rest);
  if (!order.ok()) return order.status();
  CallTask::Submit(std::make_shared<ReviewTask>(call, *std::move(order), rest.last_move()));
  return absl::OkStatus();
}

}  // namespace cutnode::service
