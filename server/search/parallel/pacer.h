#pragma once

#include <algorithm>
#include <chrono>
#include <ctime>

#include "common/mutex.h"
#include "search/options.h"

namespace cutnode {

// Keeps the process just under a CPU quota, by giving searching threads short rests. Thread-safe.
//
// Once a quota is spent, the kernel stops every thread for the rest of its 100 ms, including those
// that would send an answer. A process that never spends it is never stopped.
class Pacer {
 public:
  // The tenth that is left over is for the threads that do not search.
  explicit Pacer(double quota_in_cores) : rate_(0.9 * quota_in_cores) {}

  // Until when the calling thread should rest. That has usually passed.
  Clock::time_point RestUntil() {
    static thread_local Clock::time_point next_look;
    const Clock::time_point now = Clock::now();
    if (now < next_look) return now;
    timespec clock{};
    const MutexLock lock(mutex_);
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &clock);
    const auto used = std::chrono::seconds(clock.tv_sec) + std::chrono::nanoseconds(clock.tv_nsec);
    paid_until_ += std::chrono::duration_cast<Clock::duration>((used - used_) / rate_);
    paid_until_ = std::clamp(paid_until_, now - kMostSaved, now + kMostOwed);
    used_ = used;
    next_look = std::max(now, paid_until_) + kLookInterval;
    return paid_until_;
  }

 private:
  // Often enough to keep rests to about a millisecond, and the system call under 1% of the time.
  static constexpr std::chrono::microseconds kLookInterval{500};
  // A burst must fit in the tenth, and what is owed is forgotten with the kernel's period.
  static constexpr std::chrono::milliseconds kMostSaved{4};
  static constexpr std::chrono::milliseconds kMostOwed{100};

  const double rate_;
  Mutex mutex_;
  std::chrono::nanoseconds used_ ABSL_GUARDED_BY(mutex_) = {};
  // When the processor time used so far will have been earned.
  Clock::time_point paid_until_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace cutnode
