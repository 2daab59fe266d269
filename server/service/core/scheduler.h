#pragma once

#include <chrono>
#include <deque>
#include <list>
#include <memory>
#include <utility>
#include <vector>
#include "common/mutex.h"

#include "service/core/task.h"
#include "service/core/thread_group.h"
#include "service/core/timer.h"

namespace cutnode::service {

// Admission: which tasks run, which wait and which are refused. Thread-safe.
//
// A task runs in one of a few slots, or waits for one in a bounded queue, interactive ahead of
// bulk. So that a short task never waits behind long ones, a waiting task gets a short slice
// without a slot. So that none is answered late, one whose time is all but up gets an urgent slice.
class Scheduler {
 public:
  struct Limits {
    int slots = 1;
    int queue = 0;
    int without_slot = 1;  // Short slices at once, and as many urgent ones.
    std::chrono::nanoseconds short_slice = std::chrono::milliseconds(10);
  };
  struct Load {
    int running = 0;
    int waiting = 0;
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

  Load load() const;

 private:
  using Tasks = std::list<std::shared_ptr<Task>>;
  class Lock;

  void RunSlice(const std::shared_ptr<Task>& task);
  void RunHandedSlices();
  void WatchShortSlice(const std::shared_ptr<TimeSlice>& slice, clockid_t thread_clock,
                       std::chrono::nanoseconds end, std::chrono::nanoseconds after);
  void MakeUrgent(const std::weak_ptr<Task>& weak);
  absl::Status FullError() const;

  bool MakeRoom(Lock& lock, const Task& newcomer) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Enqueue(const std::shared_ptr<Task>& task) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void EndSlice(Lock& lock, const std::shared_ptr<Task>& task, Task::Next next)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Dismiss(Lock& lock, std::shared_ptr<Task> task, absl::Status why)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Forget(const std::shared_ptr<Task>& task) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  bool HasSlotFor(const Task& task, int claimed) const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  int& RunningWithoutSlot(TimeSlice::Kind kind) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    return kind == TimeSlice::Kind::kShort ? short_slices_ : urgent_slices_;
  }
  void Dispatch(const Task* kept = nullptr) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void HandOver(const std::shared_ptr<Task>& task) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const Limits limits_;
  mutable Mutex mutex_;                    // Taken before the timer's and the runners'.
  Tasks running_ ABSL_GUARDED_BY(mutex_);  // In slots.
  Tasks waiting_ ABSL_GUARDED_BY(mutex_);  // In the order of service, even during a slice.
  Tasks parked_ ABSL_GUARDED_BY(mutex_);
  int short_slices_ ABSL_GUARDED_BY(mutex_) = 0;
  int urgent_slices_ ABSL_GUARDED_BY(mutex_) = 0;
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
