#include "service/core/scheduler.h"

#include <fmt/core.h>
#include <pthread.h>

#include <algorithm>

#include "service/core/overload.h"

namespace cutnode::service {
namespace {

std::chrono::nanoseconds ReadClock(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

}  // namespace

// The scheduler's lock. Tasks that are dismissed under it are told once it has been released.
class ABSL_SCOPED_LOCKABLE Scheduler::Lock {
 public:
  explicit Lock(Mutex& mutex) ABSL_EXCLUSIVE_LOCK_FUNCTION(mutex) : mutex_(mutex) { mutex_.Lock(); }
  ~Lock() ABSL_UNLOCK_FUNCTION() {
    mutex_.Unlock();
    for (auto& [task, why] : dismissed_) task->Dismiss(std::move(why));
  }

  void Tell(std::shared_ptr<Task> task, absl::Status why) {
    dismissed_.emplace_back(std::move(task), std::move(why));
  }

 private:
  Mutex& mutex_;
  std::vector<std::pair<std::shared_ptr<Task>, absl::Status>> dismissed_;
};

Scheduler::Scheduler(Limits limits)
    : limits_(limits),
      runners_(limits.slots + 2 * limits.without_slot, [this] { RunHandedSlices(); }) {
  runners_.Grow();  // One is enough for progress, should the system later refuse more.
}

Scheduler::~Scheduler() {
  Drain();
  timer_.Stop();
  const MutexLock lock(mutex_);
  while (!running_.empty() || !waiting_.empty()) slice_ended_.Wait(mutex_);
  closing_ = true;
  slice_handed_.NotifyAll();
}

void Scheduler::Submit(const std::shared_ptr<Task>& task) {
  {
    Lock lock(mutex_);
    if (task->cancelled_) return Dismiss(lock, task, absl::CancelledError());
    if (draining_) return Dismiss(lock, task, DrainingError());
    if (!HasSlotFor(*task, short_slices_ + urgent_slices_) && !MakeRoom(lock, *task)) {
      return Dismiss(lock, task, FullError());
    }
    if (task->demand_.restartable) task->owed_ = TimeSlice::Kind::kShort;
    Enqueue(task);
    Dispatch(task.get());
    const bool has_slot = task->slice_ && task->slice_->kind() == TimeSlice::Kind::kFull;
    if (const auto& due = task->demand_.due; due && !has_slot) {
      task->urgent_alarm_ = timer_.At(*due - limits_.short_slice,
                                      [this, weak = std::weak_ptr(task)] { MakeUrgent(weak); });
    }
    if (!task->slice_) return;
  }
  RunSlice(task);
}

void Scheduler::Cancel(const std::shared_ptr<Task>& task) {
  Lock lock(mutex_);
  task->cancelled_ = true;
  if (task->slice_) return task->slice_->stop_.Stop(StopReason::kCancelled);
  if (std::erase(waiting_, task) + std::erase(parked_, task) == 0) return;
  Dismiss(lock, task, absl::CancelledError());
  Dispatch();
}

void Scheduler::Resume(const std::shared_ptr<Task>& task) {
  const Lock lock(mutex_);
  task->resumed_ = true;  // In case it is about to park.
  if (std::erase(parked_, task) == 0) return;
  Enqueue(task);
  Dispatch();
}

void Scheduler::Drain() {
  Lock lock(mutex_);
  draining_ = true;
  for (const Tasks& tasks : {running_, waiting_, parked_}) {
    for (const std::shared_ptr<Task>& task : tasks) {
      if (task->slice_) {
        task->slice_->stop_.Stop(StopReason::kShutdown);
      } else {
        Dismiss(lock, task, DrainingError());
      }
    }
  }
}

Scheduler::Load Scheduler::load() const {
  const MutexLock lock(mutex_);
  return {static_cast<int>(running_.size()), static_cast<int>(waiting_.size())};
}

// Only the thread that runs a slice ends it, so `slice_` stands still meanwhile.
void Scheduler::RunSlice(const std::shared_ptr<Task>& task) {
  const std::shared_ptr<TimeSlice> slice = task->slice_;
  if (slice->kind() == TimeSlice::Kind::kShort) {
    clockid_t clock = 0;
    pthread_getcpuclockid(pthread_self(), &clock);
    WatchShortSlice(slice, clock, ReadClock(clock) + limits_.short_slice, limits_.short_slice);
  }
  const Task::Next next = task->Run(*slice);
  Lock lock(mutex_);
  EndSlice(lock, task, next);
  Dispatch();
  if (draining_) slice_ended_.NotifyAll();
}

void Scheduler::RunHandedSlices() {
  while (true) {
    std::shared_ptr<Task> task;
    {
      const MutexLock lock(mutex_);
      ++idle_runners_;
      while (!closing_ && handed_.empty()) slice_handed_.Wait(mutex_);
      --idle_runners_;
      if (handed_.empty()) return;
      task = std::move(handed_.front());
      handed_.pop_front();
    }
    RunSlice(task);
  }
}

// Counts the thread's processor time, since on a busy machine even a short task may take long.
void Scheduler::WatchShortSlice(const std::shared_ptr<TimeSlice>& slice, clockid_t thread_clock,
                                std::chrono::nanoseconds end, std::chrono::nanoseconds after) {
  timer_.At(Clock::now() + after, [=, this] {
    const MutexLock lock(mutex_);
    if (slice->over_) return;
    const std::chrono::nanoseconds left = end - ReadClock(thread_clock);
    if (left.count() <= 0) return slice->stop_.Stop(StopReason::kCancelled);
    WatchShortSlice(slice, thread_clock, end, std::max(left, limits_.short_slice / 8));
  });
}

void Scheduler::MakeUrgent(const std::weak_ptr<Task>& weak) {
  const std::shared_ptr<Task> task = weak.lock();
  if (!task) return;
  const Lock lock(mutex_);
  task->owed_ = TimeSlice::Kind::kUrgent;
  Dispatch();
}

absl::Status Scheduler::FullError() const {
  return OverloadedError(fmt::format(
      "the server is full, with --max-searches {} and --max-queue {}; try again shortly",
      limits_.slots, limits_.queue));
}

// An interactive task takes the place of the newest bulk task that has not begun.
bool Scheduler::MakeRoom(Lock& lock, const Task& newcomer) {
  if (std::ssize(waiting_) < limits_.queue) return true;
  if (newcomer.demand_.priority == Priority::kBulk) return false;
  const auto victim = std::find_if(waiting_.rbegin(), waiting_.rend(), [](const auto& task) {
    return task->demand_.priority == Priority::kBulk && !task->had_slot_ && !task->slice_;
  });
  if (victim == waiting_.rend()) return false;
  Dismiss(lock, *victim, FullError());
  return true;
}

void Scheduler::Enqueue(const std::shared_ptr<Task>& task) {
  const auto after = std::ranges::find_if(waiting_, [&](const auto& other) {
    return other->demand_.priority > task->demand_.priority;
  });
  waiting_.insert(after, task);
}

void Scheduler::EndSlice(Lock& lock, const std::shared_ptr<Task>& task, Task::Next next) {
  const bool without_slot = task->slice_->kind() != TimeSlice::Kind::kFull;
  if (without_slot) --RunningWithoutSlot(task->slice_->kind());
  std::exchange(task->slice_, nullptr)->over_ = true;
  if (next == Task::Next::kDone) return Forget(task);
  if (task->cancelled_) return Dismiss(lock, task, absl::CancelledError());
  if (draining_) return Dismiss(lock, task, DrainingError());
  if (without_slot) return;
  std::erase(running_, task);
  if (next == Task::Next::kParked && !task->resumed_) return parked_.push_back(task);
  Enqueue(task);
}

void Scheduler::Dismiss(Lock& lock, std::shared_ptr<Task> task, absl::Status why) {
  Forget(task);
  lock.Tell(std::move(task), std::move(why));
}

void Scheduler::Forget(const std::shared_ptr<Task>& task) {
  if (std::erase(running_, task) == 0 && std::erase(waiting_, task) == 0) std::erase(parked_, task);
  if (task->urgent_alarm_) timer_.Cancel(*task->urgent_alarm_);
}

// A quarter of the slots are kept from bulk tasks, which may hold theirs for long.
bool Scheduler::HasSlotFor(const Task& task, int claimed) const {
  if (std::ssize(running_) + claimed >= limits_.slots) return false;
  const auto bulk = [](const auto& other) { return other->demand_.priority == Priority::kBulk; };
  return !bulk(&task) || std::ranges::count_if(running_, bulk) < limits_.slots - limits_.slots / 4;
}

// Gives out every slice that is due. The caller takes that of `kept` itself.
void Scheduler::Dispatch(const Task* kept) {
  bool contested = false;
  int claimed = 0;  // A task that runs without one keeps its claim to the next free slot.
  for (auto next = waiting_.begin(); next != waiting_.end();) {
    const auto place = next++;
    Task& task = **place;
    if (task.slice_) {
      ++claimed;
      continue;
    }
    if (HasSlotFor(task, claimed)) {
      task.slice_ = std::make_shared<TimeSlice>(TimeSlice::Kind::kFull);
      task.had_slot_ = true;
      task.resumed_ = false;
      running_.splice(running_.end(), waiting_, place);
    } else if (task.owed_ && RunningWithoutSlot(*task.owed_) < limits_.without_slot) {
      ++RunningWithoutSlot(*task.owed_);
      task.slice_ = std::make_shared<TimeSlice>(*std::exchange(task.owed_, std::nullopt));
      ++claimed;
    } else {
      contested = true;
      continue;
    }
    if (&task != kept) HandOver(*place);
  }
  for (const auto& task : running_) {
    task->slice_->contested_.store(contested, std::memory_order_relaxed);
  }
}

void Scheduler::HandOver(const std::shared_ptr<Task>& task) {
  handed_.push_back(task);
  if (handed_.size() > idle_runners_) runners_.Grow();
  slice_handed_.NotifyOne();
}

}  // namespace cutnode::service
