#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <thread>
#include <utility>
#include "common/mutex.h"

#include "search/options.h"

namespace cutnode::service {

// Runs short actions at set times, on a thread of its own. Thread-safe.
//
// Most alarms are cancelled within microseconds, so setting one wakes the thread only if it would
// otherwise sleep past it, and cancelling never does.
class Timer {
 public:
  using Alarm = std::pair<Clock::time_point, uint64_t>;

  ~Timer() { Stop(); }

  Alarm At(Clock::time_point when, std::function<void()> action);
  // The action may have begun, and is not waited for.
  void Cancel(const Alarm& alarm);
  // No action runs once this has returned. Only the owner calls it.
  void Stop();

 private:
  void Run();

  Mutex mutex_;  // Not held during an action.
  CondVar changed_;
  std::map<Alarm, std::function<void()>> actions_ ABSL_GUARDED_BY(mutex_);
  uint64_t serial_ ABSL_GUARDED_BY(mutex_) = 0;
  Clock::time_point wakes_at_ ABSL_GUARDED_BY(mutex_) = Clock::time_point::min();
  bool stopping_ ABSL_GUARDED_BY(mutex_) = false;
  std::thread thread_{[this] { Run(); }};
};

}  // namespace cutnode::service
