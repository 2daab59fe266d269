#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <list>
#include <memory>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "search/options.h"
#include "service/core/timer.h"

namespace cutnode::service {

enum class Priority : uint8_t { kInteractive, kBulk };

// One run of a task on a thread.
class TimeSlice {
 public:
  enum Kind : uint8_t {
    kFull,    // In a slot, for as long as the task likes, unless another caller is owed the slot.
    kShort,   // While the task waits for a slot: stopped after a little processor time.
    kUrgent,  // While the task waits for a slot, and its time is all but up.
  };

  explicit TimeSlice(Kind kind) : kind_(kind) {}

  Kind kind() const { return kind_; }
  // Raised with kShutdown when the best so far is wanted, and kCancelled when nothing is.
  const StopSignal& stop() const { return stop_; }
  bool abandoned() const { return stop_.reason() == StopReason::kCancelled; }
  // Whether it was stopped only to make room, so that the task will get another.
  bool preempted() const { return preempted_; }
  // Whether another task waits, so that this one should end its slice if it can.
  bool contested() const { return contested_.load(std::memory_order_relaxed); }

 private:
  friend class Scheduler;

  void Preempt() {
    preempted_ = true;
    stop_.Stop(StopReason::kCancelled);
  }

  const Kind kind_;
  StopSignal stop_;
  std::atomic<bool> preempted_ = false;
  std::atomic<bool> contested_ = kind_ == kUrgent;
};

// What a task asks of the scheduler.
struct Demand {
  Priority priority = Priority::kInteractive;
  // Whether a slice is cheap to begin and can be thrown away unseen.
  bool restartable = false;
  // When the task will end by itself, however late it begins.
  std::optional<Clock::time_point> due;
  std::string caller;  // Tasks with the same one have one share.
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

  explicit Task(Demand demand) : demand_(std::move(demand)) {}
  virtual ~Task() = default;

  const Demand& demand() const { return demand_; }
  virtual Next Run(const TimeSlice& slice) = 0;
  virtual void Dismiss(absl::Status why) = 0;

 private:
  friend class Scheduler;

  using List = std::list<std::shared_ptr<Task>>;

  // What the tasks of one caller hold together.
  struct Share {
    int tasks = 0;
    int slots = 0;
    int waiting = 0;
    std::array<int, 3> slices{};  // Under way, by kind.
    uint64_t last_served = 0;     // The number of the slot that it was given last.
  };

  const Demand demand_;
  // Guarded by the scheduler's lock.
  Share* share_ = nullptr;
  List* list_ = nullptr;  // The scheduler's list that it is in, at `place_`.
  List::iterator place_;
  std::shared_ptr<TimeSlice> slice_;
  std::optional<TimeSlice::Kind> owed_;  // A slice that it may have without a slot.
  std::optional<Timer::Alarm> urgent_alarm_;
  std::optional<absl::Status> dismissal_;  // Why it is to have no further slice.
  bool begun_ = false;                     // If so it may have answered in part.
  bool resumed_ = false;
};

}  // namespace cutnode::service
