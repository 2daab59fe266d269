// Waiting for what other threads do.
#pragma once

#include <chrono>
#include <condition_variable>
#include <ctime>
#include <mutex>
#include <thread>

namespace cutnode {

// Something that happens once. Debian's absl::Notification is not built for ThreadSanitizer.
class Event {
 public:
  void Set() {
    const std::lock_guard lock(mutex_);
    set_ = true;
    changed_.notify_all();
  }

  // Whether it has happened by then.
  bool Await(std::chrono::microseconds patience = std::chrono::seconds(60)) {
    std::unique_lock lock(mutex_);
    return changed_.wait_for(lock, patience, [&] { return set_; });
  }

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  bool set_ = false;
};

// Whether, within ten seconds, there comes a while in which this process uses next to no processor.
inline bool FallsIdle() {
  constexpr std::clock_t kMillisecond = CLOCKS_PER_SEC / 1000;
  for (int round = 0; round < 200; ++round) {
    const std::clock_t before = std::clock();
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    if (std::clock() - before < kMillisecond) return true;
  }
  return false;
}

}  // namespace cutnode
