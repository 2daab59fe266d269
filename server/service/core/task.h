#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>

#include "absl/status/status.h"
#include "search/options.h"
#include "service/core/timer.h"

namespace cutnode::service {

enum class Priority : uint8_t { kInteractive, kBulk };

// One run of a task on a thread.
class TimeSlice {
 public:
  enum class Kind : uint8_t {
    kFull,    // In a slot, for as long as the task likes.
    kShort,   // While the task waits for a slot: stopped after a little processor time.
    kUrgent,  // While the task waits for a slot, and its time is all but up.
  };

  explicit TimeSlice(Kind kind) : kind_(kind) {}

  Kind kind() const { return kind_; }
  // Raised with kShutdown when the best so far is wanted, and kCancelled when nothing is.
  const StopSignal& stop() const { return stop_; }
  bool abandoned() const { return stop_.reason() == StopReason::kCancelled; }
  // Whether another task waits for the slot, so that this one should end its slice if it can.
  bool contested() const { return contested_.load(std::memory_order_relaxed); }

 private:
  friend class Scheduler;

  const Kind kind_;
  StopSignal stop_;
  std::atomic<bool> contested_ = false;
  bool over_ = false;  // Guarded by the scheduler's lock.
};

// What a task asks of the scheduler.
struct Demand {
  Priority priority = Priority::kInteractive;
  // Whether a slice is cheap to begin and can be thrown away unseen.
  bool restartable = false;
  // When the task will end by itself, however late it begins.
  std::optional<Clock::time_point> due;
};

// The work of one call. The scheduler calls one method at a time, and holds no lock meanwhile.
// It ends with a Run that returns kDone, or with one Dismiss.
class Task {
 public:
  enum class Next : uint8_t {
    kDone,
    kAgain,   // Wants another slice.
    kParked,  // Wants another slice after Scheduler::Resume.
  };

  explicit Task(Demand demand) : demand_(demand) {}
  virtual ~Task() = default;

  const Demand& demand() const { return demand_; }
  virtual Next Run(const TimeSlice& slice) = 0;
  virtual void Dismiss(absl::Status why) = 0;

 private:
  friend class Scheduler;

  const Demand demand_;
  // Guarded by the scheduler's lock.
  std::shared_ptr<TimeSlice> slice_;
  std::optional<TimeSlice::Kind> owed_;  // A slice that it may have without a slot.
  std::optional<Timer::Alarm> urgent_alarm_;
  bool had_slot_ = false;  // If so it may have answered in part, and is not refused for load.
  bool resumed_ = false;
  bool cancelled_ = false;
};

}  // namespace cutnode::service
