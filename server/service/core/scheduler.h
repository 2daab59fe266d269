#pragma once

#include <array>
#include <chrono>
#include <ctime>
#include <deque>
#include <map>
#include <memory>
#include <string>

#include "common/mutex.h"
#include "service/core/task.h"
#include "service/core/thread_group.h"
#include "service/core/timer.h"

namespace cutnode::service {

// Admission: which tasks run, which wait and which are refused. Thread-safe.
//
// A task runs in one of a few slots, or waits for one in a bounded queue. One caller may fill both,
// but must give way until others have as much: its tasks are preempted, or put out of the queue.
// So that a short task never waits behind long ones, a waiting task gets a short slice without a
// slot. So that none is answered late, one whose time is all but up gets an urgent slice.
class Scheduler {
 public:
  struct Limits {
    int slots = 1;
    int queue = 0;
    // Short slices at once, and as many urgent ones. Callers who have none get as many again.
    int without_slot = 1;
    std::chrono::nanoseconds short_slice = std::chrono::milliseconds(10);

    int MostSlices() const { return slots + 4 * without_slot; }
  };
  struct Load {
    int running = 0;
    int waiting = 0;
    int callers = 0;
  };

  explicit Scheduler(Limits limits);
  // Drains, and waits for the tasks to end.
  ~Scheduler();

  // A task that can begin at once has its first slice on the calling thread, so that a short one
  // costs no hand-over.
  void Submit(const std::shared_ptr<Task>& task);
  // These do not block, and may come at any time, even before Submit or after the task's end.
  void Cancel(const std::shared_ptr<Task>& task);
  void Resume(const std::shared_ptr<Task>& task);

  // Stops running tasks with kShutdown, and dismisses all others from now on.
  void Drain();

  const Limits& limits() const { return limits_; }
  Load load() const;

 private:
  class Lock;

  void RunSlice(const std::shared_ptr<Task>& task);
  void RunHandedSlices();
  void WatchShortSlice(const std::weak_ptr<TimeSlice>& weak, clockid_t thread_clock,
                       std::chrono::nanoseconds end, std::chrono::nanoseconds after);
  absl::Status FullError() const;

  // Who goes next, and who gives way.
  bool HasSlotFor(const Task& task) const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  Task* NextFor(TimeSlice::Kind kind, bool need_room = true) const
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  Task* SlotToTakeFor(const Task& task) const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  bool MakeRoom(Lock& lock, const Task& newcomer) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  // Bookkeeping.
  void Dispatch(const Task* kept = nullptr) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void BeginSlice(Task& task, TimeSlice::Kind kind, const Task* kept)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void EndSlice(Lock& lock, Task& task, Task::Next next) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void SetUrgentAlarm(Task& task) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Dismiss(Lock& lock, Task& task, absl::Status why) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Move(Task& task, Task::List& list) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Count(const Task& task, int change) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Forget(Task& task) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const Limits limits_;
  mutable Mutex mutex_;  // Taken before the timer's and the runners'.
  // Each the oldest first.
  Task::List running_ ABSL_GUARDED_BY(mutex_);  // Those that hold a slot.
  Task::List waiting_ ABSL_GUARDED_BY(mutex_);
  Task::List parked_
      ABSL_GUARDED_BY(mutex_);  // Those that hold neither a slot nor a place in the queue.
  std::map<std::string, Task::Share> shares_ ABSL_GUARDED_BY(mutex_);  // By caller.
  std::array<int, 3> slices_ ABSL_GUARDED_BY(mutex_){};                // Under way, by kind.
  uint64_t slots_given_ ABSL_GUARDED_BY(mutex_) = 0;
  bool draining_ ABSL_GUARDED_BY(mutex_) = false;
  bool closing_ ABSL_GUARDED_BY(mutex_) = false;
  std::deque<std::shared_ptr<Task>> handed_
      ABSL_GUARDED_BY(mutex_);  // Given a slice, but no thread.
  size_t idle_runners_ ABSL_GUARDED_BY(mutex_) = 0;
  CondVar slice_handed_;
  CondVar slice_ended_;
  Timer timer_;
  ThreadGroup runners_;
};

}  // namespace cutnode::service
