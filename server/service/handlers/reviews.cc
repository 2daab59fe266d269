#include <cstdint>
#include <string>
#include <utility>

#include "cutnode/v1/service.pb.h"
#include "service/handlers/call_task.h"
#include "service/handlers/methods.h"
#include "service/handlers/requests.h"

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
      SearchRequest request = call().search;
      request.options.limits.deadline = call().BeginWork(Clock::now());
      if (absl::Status status = Open(); !status.ok()) return Finish(status);
      absl::StatusOr<MoveReview> review =
          call().backend.engine.Review(*game_, request, next_, slice.stop());
      if (!review.ok()) return Finish(review.status());
      call().Count(game_name_, review->result);
      if (slice.abandoned()) return Next::kAgain;
      next_ = review->number - 1;
      call().outbox.Send(ReviewMessage(*std::move(review)).SerializeAsString());
      if (next_ == 0) return Finish(absl::OkStatus());
    } while (!slice.contested());
    return Next::kAgain;
  }

  absl::Status Open() {
    if (game_ != nullptr) return absl::OkStatus();
    absl::StatusOr<PositionRequest> position = ReadPosition(call().positions.front());
    if (!position.ok()) return position.status();
    game_name_ = position->game;
    absl::StatusOr<std::shared_ptr<Position>> game = Engine::OpenGame(*std::move(position));
    if (!game.ok()) return game.status();
    game_ = *std::move(game);
    return absl::OkStatus();
  }

  std::shared_ptr<Position> game_;
  std::string game_name_;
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
