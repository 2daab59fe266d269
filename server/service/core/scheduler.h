#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <list>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "service/core/task.h"
#include "service/core/thread_group.h"
#include "service/core/timer.h"

namespace cutnode::service {

// Admission: which tasks run, which wait and which are refused. Thread-safe.
//
// A task runs in one of a few slots, or waits for one in a bounded queue, interactive ahead of
// bulk. So that a short task never waits behind long ones, a waiting task is given a trial: a
// little processor time in a side lane. So that none is answered late, one whose time is all but
// up gets a last call, in lanes of its own that no trial can hold.
class Scheduler {
 public:
  struct Limits {
    int slots = 1;
    int queue = 0;
    int lanes = 1;  // For trials, and as many for last calls.
    std::chrono::nanoseconds trial = std::chrono::milliseconds(10);
  };
  struct Load {
    int running = 0;
    int waiting = 0;
  };

  explicit Scheduler(Limits limits);
  // Drains, and waits for the tasks to end.
  ~Scheduler();

  // A task that can begin at once has its first turn on the calling thread, so that a short one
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

  void TakeTurn(const std::shared_ptr<Task>& task);
  void RunHandedTurns();
  void WatchTrial(const std::shared_ptr<Turn>& turn, std::chrono::nanoseconds after);
  void CallLast(const std::weak_ptr<Task>& weak);
  absl::Status FullError() const;

  // These need the lock.
  bool MakeRoom(Lock& lock, const Task& newcomer);
  void Enqueue(const std::shared_ptr<Task>& task);
  void EndTurn(Lock& lock, const std::shared_ptr<Task>& task, Task::Next next);
  void Dismiss(Lock& lock, std::shared_ptr<Task> task, absl::Status why);
  void Forget(const std::shared_ptr<Task>& task);
  bool HasSlotFor(const Task& task, int claimed) const;
  int& BusyLanes(Turn::Kind kind) { return kind == Turn::Kind::kTrial ? trials_ : last_calls_; }
  void Dispatch(const Task* kept = nullptr);
  void HandOver(const std::shared_ptr<Task>& task);

  const Limits limits_;
  mutable std::mutex mutex_;  // Guards all below. Taken before the timer's and the runners'.
  Tasks running_;             // In slots.
  Tasks waiting_;             // In the order of service; those in lanes keep their place.
  Tasks parked_;
  int trials_ = 0;
  int last_calls_ = 0;
  bool draining_ = false;
  bool closing_ = false;
  std::deque<std::shared_ptr<Task>> handed_;  // Given a turn, but no thread yet.
  size_t idle_runners_ = 0;
  std::condition_variable turn_handed_;
  std::condition_variable turn_ended_;
  Timer timer_;
  ThreadGroup runners_;
};

}  // namespace cutnode::service
