#include "service/core/timer.h"

namespace cutnode::service {

Timer::Alarm Timer::At(Clock::time_point when, std::function<void()> action) {
  const std::lock_guard lock(mutex_);
  const Alarm alarm{when, ++serial_};
  actions_.emplace(alarm, std::move(action));
  if (when < wakes_at_) {
    wakes_at_ = when;
    changed_.notify_one();
  }
  return alarm;
}

void Timer::Cancel(const Alarm& alarm) {
  std::unique_lock lock(mutex_);
  const auto cancelled = actions_.extract(alarm);
  lock.unlock();  // What the action holds may set alarms as it is destroyed.
}

void Timer::Stop() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    changed_.notify_one();
  }
  if (thread_.joinable()) thread_.join();
}

void Timer::Run() {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    const Clock::time_point now = Clock::now();
    if (!actions_.empty() && actions_.begin()->first.first <= now) {
      auto due = actions_.extract(actions_.begin());
      lock.unlock();
      due.mapped()();
      due = {};
      lock.lock();
      continue;
    }
    if (!actions_.empty()) {
      wakes_at_ = actions_.begin()->first.first;
    } else if (wakes_at_ <= now) {
      wakes_at_ = now + std::chrono::hours(1);
    }
    changed_.wait_until(lock, Clock::time_point(wakes_at_));
  }
}

}  // namespace cutnode::service
