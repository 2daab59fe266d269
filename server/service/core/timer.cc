#include "service/core/timer.h"

namespace cutnode::service {

Timer::Alarm Timer::At(Clock::time_point when, std::function<void()> action) {
  const MutexLock lock(mutex_);
  const Alarm alarm{when, ++serial_};
  actions_.emplace(alarm, std::move(action));
  if (when < wakes_at_) {
    wakes_at_ = when;
    changed_.NotifyOne();
  }
  return alarm;
}

void Timer::Cancel(const Alarm& alarm) {
  // Outlives the lock: what the action holds may set alarms as it is destroyed.
  decltype(actions_)::node_type cancelled;
  const MutexLock lock(mutex_);
  cancelled = actions_.extract(alarm);
}

void Timer::Stop() {
  {
    const MutexLock lock(mutex_);
    stopping_ = true;
    changed_.NotifyOne();
  }
  if (thread_.joinable()) thread_.join();
}

void Timer::Run() {
  const MutexLock lock(mutex_);
  while (!stopping_) {
    const Clock::time_point now = Clock::now();
    if (!actions_.empty() && actions_.begin()->first.first <= now) {
      auto due = actions_.extract(actions_.begin());
      mutex_.Unlock();
      due.mapped()();
      due = {};
      mutex_.Lock();
      continue;
    }
    if (!actions_.empty()) {
      wakes_at_ = actions_.begin()->first.first;
    } else if (wakes_at_ <= now) {
      wakes_at_ = now + std::chrono::hours(1);
    }
    changed_.WaitUntil(mutex_, wakes_at_);
  }
}

}  // namespace cutnode::service
