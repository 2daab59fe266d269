#include <cstdint>
#include <string>
#include <utility>

#include "cutnode/v1/service.pb.h"
#include "service/handlers/call_task.h"
#include "service/handlers/methods.h"

namespace cutnode::service {
namespace {

// Like a batch, it gives up its slot between moves if another call waits.
class ReviewTask final : public CallTask {
 public:
  ReviewTask(const std::shared_ptr<Exchange>& call, size_t last_move)
      : CallTask(call, Answers::kSeries), next_(last_move > 0 ? last_move : SIZE_MAX) {}

 private:
  Next Work(const TimeSlice& slice) override {
    do {
      if (slice.stop().stopped()) return Next::kAgain;
      if (call().outbox.backlogged()) return Next::kParked;
      absl::StatusOr<SearchRequest> request = call().FrontRequest(Clock::now());
      if (!request.ok()) return Finish(request.status());
      std::string game = request->position.game;
      absl::StatusOr<MoveReview> review =
          call().backend.engine.Review(*std::move(request), next_, slice.stop());
      if (!review.ok()) return Finish(review.status());
      call().Count(std::move(game), review->result);
      if (slice.abandoned()) return Next::kAgain;
      next_ = review->number - 1;
      call().outbox.Send(ReviewMessage(*std::move(review)).SerializeAsString());
      if (next_ == 0) return Finish(absl::OkStatus());
    } while (!slice.contested());
    return Next::kAgain;
  }

  size_t next_;  // The number of the move.
};

}  // namespace

absl::Status HandleReview(const std::shared_ptr<Exchange>& call) {
  v1::ReviewRequest rest;
  if (absl::Status status = call->Read(rest); !status.ok()) return status;
  CallTask::Submit(std::make_shared<ReviewTask>(call, rest.last_move()));
  return absl::OkStatus();
}

}  // namespace cutnode::service
