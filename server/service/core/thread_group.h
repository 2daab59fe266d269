#pragma once

#include <functional>
#include <system_error>
#include <thread>
#include <vector>

#include "common/mutex.h"

namespace cutnode::service {

// Threads that all run one loop, started as they are needed. Thread-safe.
class ThreadGroup {
 public:
  ThreadGroup(int most, std::function<void()> loop) : most_(most), loop_(std::move(loop)) {}
  // Waits for the loops to return. Until they do, they may call Grow.
  ~ThreadGroup() {
    const MutexLock lock(mutex_);
    most_ = 0;
  }

  // Starts one more, unless there are `most` or the system has none to give.
  bool Grow() {
    const MutexLock lock(mutex_);
    if (threads_.size() >= most_) return false;
    try {
      threads_.emplace_back(loop_);
      return true;
    } catch (const std::system_error&) {
      return false;
    }
  }

 private:
  Mutex mutex_;
  size_t most_ ABSL_GUARDED_BY(mutex_);
  const std::function<void()> loop_;
  std::vector<std::jthread> threads_ ABSL_GUARDED_BY(mutex_);  // Last, so joined first.
};

}  // namespace cutnode::service
