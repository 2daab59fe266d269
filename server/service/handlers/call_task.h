#pragma once

#include <memory>

#include "service/core/task.h"
#include "service/handlers/exchange.h"

namespace cutnode::service {

// A request up to this size is read in well under a trial's time.
inline constexpr size_t kSmallRequestBytes = size_t{64} << 10;

// The part of a call that needs admission.
//
// To stream, send until the outbox is backlogged and then return kParked: the slot is given up,
// and Work is called again when the caller has caught up.
class CallTask : public Task {
 public:
  CallTask(std::shared_ptr<Exchange> call, Demand demand);

  // May run the first turn before it returns.
  static void Submit(const std::shared_ptr<CallTask>& task);

 protected:
  // Finishes the call if and only if it returns kDone.
  virtual Next Work(const Turn& turn) = 0;

  Exchange& call() const { return *call_; }
  Next Finish(absl::Status status, std::optional<std::string> last = std::nullopt);

 private:
  Next Run(const Turn& turn) final;
  void Dismiss(absl::Status why) final;
  void NoteWait();

  std::shared_ptr<Exchange> call_;
  Clock::time_point submitted_ = Clock::now();
  bool admitted_ = false;
};

}  // namespace cutnode::service
