#pragma once

#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace cutnode::service {

// Threads that all run one loop, started as they are needed. Thread-safe.
class ThreadGroup {
 public:
  ThreadGroup(int most, std::function<void()> loop) : most_(most), loop_(std::move(loop)) {}
  // Waits for the loops to return.
  ~ThreadGroup();

  // Starts one more, unless there are `most` or the system has none to give.
  bool Grow();

 private:
  std::mutex mutex_;
  size_t most_;  // Guarded by mutex_.
  const std::function<void()> loop_;
  std::vector<std::jthread> threads_;  // Guarded by mutex_.
};

}  // namespace cutnode::service
