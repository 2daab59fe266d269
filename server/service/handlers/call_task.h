#pragma once

#include <memory>

#include "service/core/task.h"
#include "service/handlers/exchange.h"
#include "service/handlers/results.h"

namespace cutnode::service {

// A request up to this size is read in well under a short slice.
inline constexpr size_t kSmallRequestBytes = size_t{64} << 10;

// The part of a call that needs admission.
//
// To stream, send until the outbox is backlogged and then return kParked: the slot is given up,
// and Work is called again when the caller has caught up.
//
// The call's end is sent only when the task is destroyed, so that a caller who has read it finds
// the slot and the request's memory free for the next call.
class CallTask : public Task {
 public:
  // One answer is interactive, and a series is bulk, unless the call says otherwise.
  enum class Answers : uint8_t { kOne, kSeries };

  CallTask(const std::shared_ptr<Exchange>& call, Answers answers);
  ~CallTask() override;

  // May run the first slice before it returns.
  static void Submit(const std::shared_ptr<CallTask>& task);

 protected:
  // Finishes the call if and only if it returns kDone.
  virtual Next Work(const TimeSlice& slice) = 0;

  Exchange& call() const { return *call_; }
  // Cancelled means that the slice was abandoned, which does not end the call.
  Next Finish(absl::Status status, std::optional<std::string> last = std::nullopt);

  // A short slice is silent: the call may yet be refused, and once it has sent anything it cannot
  // be retried.
  template <class Response>
  ProgressCallback ProgressSender(const TimeSlice& slice) {
    if (slice.kind() == TimeSlice::kShort) return nullptr;
    return [this](SearchResult progress) {
      Response response;
      WriteResult(std::move(progress), *response.mutable_progress());
      call_->outbox.SendLatest(response.SerializeAsString());
    };
  }

 private:
  Next Run(const TimeSlice& slice) final;
  void Dismiss(absl::Status why) final;
  void NoteWait();

  std::shared_ptr<Exchange> call_;
  Clock::time_point submitted_ = Clock::now();
  bool admitted_ = false;
  std::optional<absl::Status> status_;
  std::optional<std::string> last_;
};

}  // namespace cutnode::service
