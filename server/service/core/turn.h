#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <ctime>

#include "search/options.h"

namespace cutnode::service {

// One spell of a task on a thread.
class Turn {
 public:
  enum class Kind : uint8_t {
    kSlot,      // Lasts as long as the task likes.
    kTrial,     // While the task waits for a slot: stopped unless it proves short.
    kLastCall,  // While the task waits, and its time is all but up.
  };

  explicit Turn(Kind kind) : kind_(kind) {}

  Kind kind() const { return kind_; }
  // Raised with kShutdown when the best so far is wanted, and kCancelled when nothing is.
  const StopSignal& stop() const { return stop_; }
  // Whether another task waits for the slot, so that this one should end its turn if it can.
  bool contested() const { return contested_.load(std::memory_order_relaxed); }

 private:
  friend class Scheduler;

  // Binds the turn to the calling thread.
  void Begin();
  // The processor time that the thread has used since. It must still be in the turn.
  std::chrono::nanoseconds Used() const;

  const Kind kind_;
  StopSignal stop_;
  std::atomic<bool> contested_ = false;
  bool over_ = false;  // Guarded by the scheduler's lock.
  clockid_t thread_clock_ = 0;
  std::chrono::nanoseconds used_before_{0};
};

}  // namespace cutnode::service
