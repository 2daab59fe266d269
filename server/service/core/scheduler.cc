#include "service/core/scheduler.h"

#include <fmt/core.h>
#include <pthread.h>

#include <algorithm>
#include <tuple>
#include <utility>
#include <vector>

#include "service/core/overload.h"

namespace cutnode::service {
namespace {

std::chrono::nanoseconds ReadClock(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

bool IsBulk(const Task& task) { return task.demand().priority == Priority::kBulk; }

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
    : limits_(limits), runners_(limits.MostSlices(), [this] { RunHandedSlices(); }) {
  runners_.Grow();  // One is enough for progress, should the system later refuse more.
}

Scheduler::~Scheduler() {
  Drain();
  timer_.Stop();
  const MutexLock lock(mutex_);
  while (!shares_.empty()) slice_ended_.Wait(mutex_);
  closing_ = true;
  slice_handed_.NotifyAll();
}

void Scheduler::Submit(const std::shared_ptr<Task>& task) {
  {
    Lock lock(mutex_);
    if (task->dismissal_) return lock.Tell(task, *task->dismissal_);
    if (draining_) return lock.Tell(task, DrainingError());
    task->share_ = &shares_[task->demand_.caller];
    task->list_ = &waiting_;
    task->place_ = waiting_.insert(waiting_.end(), task);
    Count(*task, +1);
    if (!HasSlotFor(*task) && !MakeRoom(lock, *task)) return Dismiss(lock, *task, FullError());
    if (task->demand_.restartable) task->owed_ = TimeSlice::kShort;
    Dispatch(task.get());
    if (task->list_ == &waiting_) SetUrgentAlarm(*task);
    if (!task->slice_) return;
  }
  RunSlice(task);
}

void Scheduler::Cancel(const std::shared_ptr<Task>& task) {
  Lock lock(mutex_);
  if (task->dismissal_) return;
  task->dismissal_ = absl::CancelledError();
  if (task->list_ == nullptr) return;
  Dismiss(lock, *task, absl::CancelledError());
  Dispatch();
}

void Scheduler::Resume(const std::shared_ptr<Task>& task) {
  const Lock lock(mutex_);
  task->resumed_ = true;  // In case it is about to park.
  if (task->list_ != &parked_ || task->slice_) return;
  Move(*task, waiting_);
  Dispatch();
}

void Scheduler::Drain() {
  Lock lock(mutex_);
  draining_ = true;
  for (const Task::List& tasks : {running_, waiting_, parked_}) {
    for (const std::shared_ptr<Task>& task : tasks) {
      if (task->slice_) task->slice_->stop_.Stop(StopReason::kShutdown);
      Dismiss(lock, *task, DrainingError());
    }
  }
}

Scheduler::Load Scheduler::load() const {
  const MutexLock lock(mutex_);
  return {static_cast<int>(running_.size()), static_cast<int>(waiting_.size()),
          static_cast<int>(shares_.size())};
}

// Only the thread that runs a slice ends it, so `slice_` stands still meanwhile.
void Scheduler::RunSlice(const std::shared_ptr<Task>& task) {
  if (task->slice_->kind() == TimeSlice::kShort) {
    clockid_t clock = 0;
    pthread_getcpuclockid(pthread_self(), &clock);
    WatchShortSlice(task->slice_, clock, ReadClock(clock) + limits_.short_slice,
                    limits_.short_slice);
  }
  const Task::Next next = task->Run(*task->slice_);
  Lock lock(mutex_);
  EndSlice(lock, *task, next);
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
void Scheduler::WatchShortSlice(const std::weak_ptr<TimeSlice>& weak, clockid_t thread_clock,
                                std::chrono::nanoseconds end, std::chrono::nanoseconds after) {
  timer_.At(Clock::now() + after, [=, this] {
    const MutexLock lock(mutex_);  // Keeps the thread in the slice, and so its clock valid.
    const std::shared_ptr<TimeSlice> slice = weak.lock();
    if (!slice) return;
    const std::chrono::nanoseconds left = end - ReadClock(thread_clock);
    if (left.count() <= 0) return slice->Preempt();
    WatchShortSlice(weak, thread_clock, end, std::max(left, limits_.short_slice / 8));
  });
}

absl::Status Scheduler::FullError() const {
  return OverloadedError(fmt::format(
      "the server is full, with --max-searches {} and --max-queue {}; try again shortly",
      limits_.slots, limits_.queue));
}

// A quarter of the slots are kept from bulk tasks, which may hold theirs for long.
bool Scheduler::HasSlotFor(const Task& task) const {
  if (std::ssize(running_) >= limits_.slots) return false;
  const auto bulk = [](const auto& other) { return IsBulk(*other); };
  return !IsBulk(task) || std::ranges::count_if(running_, bulk) < limits_.slots - limits_.slots / 4;
}

// The waiting task that is first in line for a slice of this kind: that of the caller who has the
// least, then interactive before bulk, then callers in turn, then the oldest.
Task* Scheduler::NextFor(TimeSlice::Kind kind, bool need_room) const {
  const auto rank = [kind](const Task& task) {
    const Task::Share& share = *task.share_;
    return std::tuple(kind == TimeSlice::kFull ? 0 : share.slices[kind], share.slots,
                      task.demand_.priority, share.last_served);
  };
  std::array<std::optional<bool>, 2> has_slot;  // By priority.
  Task* first = nullptr;
  for (const std::shared_ptr<Task>& task : waiting_) {
    if (kind != TimeSlice::kFull) {
      const int most = limits_.without_slot * (task->share_->slices[kind] == 0 ? 2 : 1);
      if (task->slice_ || task->owed_ != kind || slices_[kind] >= most) continue;
    } else if (need_room) {
      std::optional<bool>& room = has_slot[static_cast<size_t>(task->demand_.priority)];
      if (!room) room = HasSlotFor(*task);
      if (!*room) continue;
    }
    if (first == nullptr || rank(*task) < rank(*first)) first = task.get();
  }
  return first;
}

// The running task that should give its slot to this one: the newest of the caller with the most,
// which loses the least work. That caller must be left with no fewer, or the two would swap
// forever.
Task* Scheduler::SlotToTakeFor(const Task& task) const {
  const auto bulk = std::ranges::count_if(running_, [](const auto& t) { return IsBulk(*t); });
  const bool needs_bulk_slot = IsBulk(task) && bulk >= limits_.slots - limits_.slots / 4;
  Task* victim = nullptr;
  int most = task.share_->slots + 2;
  for (const std::shared_ptr<Task>& other : running_) {
    if (other->share_->slots < most || (needs_bulk_slot && !IsBulk(*other))) continue;
    most = other->share_->slots;
    victim = other.get();
  }
  return victim;
}

// Whether the newcomer may stay in the queue. If that is over full, a task of a caller with more in
// it must go; or for an interactive newcomer, a bulk task that has not begun.
bool Scheduler::MakeRoom(Lock& lock, const Task& newcomer) {
  if (std::ssize(waiting_) <= limits_.queue) return true;
  const auto rank = [](const Task& task) {
    return std::tuple(task.share_->waiting, !task.begun_, task.demand_.priority, !task.slice_);
  };
  const int own = newcomer.share_->waiting;
  Task* victim = nullptr;
  for (const std::shared_ptr<Task>& task : waiting_) {
    const bool outranked = !IsBulk(newcomer) && IsBulk(*task) && !task->begun_;
    if (task->share_->waiting < own + (outranked ? 0 : 1)) continue;
    if (victim == nullptr || rank(*task) >= rank(*victim)) victim = task.get();
  }
  if (victim == nullptr) return own == 1 && SlotToTakeFor(newcomer) != nullptr;
  Dismiss(lock, *victim, victim->begun_ ? AsResumable(FullError()) : FullError());
  return true;
}

// Gives out every slot and slice that is due. The caller runs the slice of `kept` itself.
void Scheduler::Dispatch(const Task* kept) {
  while (Task* task = NextFor(TimeSlice::kFull)) {
    Move(*task, running_);
    task->share_->last_served = ++slots_given_;
    if (!task->slice_) BeginSlice(*task, TimeSlice::kFull, kept);
  }
  for (const TimeSlice::Kind kind : {TimeSlice::kUrgent, TimeSlice::kShort}) {
    while (Task* task = NextFor(kind)) BeginSlice(*task, kind, kept);
  }

  const bool contested = std::ranges::any_of(waiting_, [](const auto& t) { return !t->slice_; });
  bool slot_coming_free = false;
  for (const std::shared_ptr<Task>& task : running_) {
    TimeSlice& slice = *task->slice_;
    if (slice.kind() != TimeSlice::kFull) continue;
    slice.contested_.store(contested, std::memory_order_relaxed);
    slot_coming_free |= slice.preempted();
  }
  if (!contested || slot_coming_free) return;
  // A task that may yet end within its short slice preempts none.
  const Task& first = *NextFor(TimeSlice::kFull, /*need_room=*/false);
  if (first.slice_ || first.owed_) return;
  const Task* victim = SlotToTakeFor(first);
  if (victim != nullptr && victim->slice_->kind() == TimeSlice::kFull) victim->slice_->Preempt();
}

void Scheduler::BeginSlice(Task& task, TimeSlice::Kind kind, const Task* kept) {
  task.slice_ = std::make_shared<TimeSlice>(kind);
  ++slices_[kind];
  ++task.share_->slices[kind];
  if (task.owed_ == TimeSlice::kShort) task.owed_.reset();
  task.begun_ |= kind != TimeSlice::kShort;
  task.resumed_ = false;
  if (&task == kept) return;
  handed_.push_back(*task.place_);
  if (handed_.size() > idle_runners_) runners_.Grow();
  slice_handed_.NotifyOne();
}

void Scheduler::EndSlice(Lock& lock, Task& task, Task::Next next) {
  const TimeSlice::Kind kind = std::exchange(task.slice_, nullptr)->kind();
  --slices_[kind];
  --task.share_->slices[kind];
  if (next == Task::Next::kDone) return Forget(task);
  if (task.dismissal_) return Dismiss(lock, task, *task.dismissal_);
  SetUrgentAlarm(task);
  if (next == Task::Next::kParked && !task.resumed_) return Move(task, parked_);
  const bool got_slot_meanwhile = kind != TimeSlice::kFull && task.list_ == &running_;
  if (got_slot_meanwhile) return BeginSlice(task, TimeSlice::kFull, nullptr);
  if (kind != TimeSlice::kShort) Move(task, waiting_);
}

void Scheduler::SetUrgentAlarm(Task& task) {
  if (!task.demand_.due || task.urgent_alarm_) return;
  const auto ring = [this, weak = std::weak_ptr(*task.place_)] {
    const std::shared_ptr<Task> urgent = weak.lock();
    if (!urgent) return;
    const MutexLock lock(mutex_);
    urgent->owed_ = TimeSlice::kUrgent;
    Dispatch();
  };
  task.urgent_alarm_ = timer_.At(*task.demand_.due - limits_.short_slice, ring);
}

// A task in a slice is told when that has ended, but gives up its place in the queue at once.
void Scheduler::Dismiss(Lock& lock, Task& task, absl::Status why) {
  if (!task.slice_) {
    lock.Tell(*task.place_, std::move(why));
    return Forget(task);
  }
  if (!task.dismissal_) task.dismissal_ = std::move(why);
  task.slice_->stop_.Stop(StopReason::kCancelled);
  if (task.list_ == &waiting_) Move(task, parked_);
}

void Scheduler::Move(Task& task, Task::List& list) {
  Count(task, -1);
  list.splice(list.end(), *std::exchange(task.list_, &list), task.place_);
  Count(task, +1);
}

void Scheduler::Count(const Task& task, int change) {
  task.share_->tasks += change;
  if (task.list_ == &running_) task.share_->slots += change;
  if (task.list_ == &waiting_) task.share_->waiting += change;
}

// The caller of this holds the task.
void Scheduler::Forget(Task& task) {
  Count(task, -1);
  if (task.share_->tasks == 0) shares_.erase(task.demand_.caller);
  if (task.urgent_alarm_) timer_.Cancel(*task.urgent_alarm_);
  std::exchange(task.list_, nullptr)->erase(task.place_);
}

}  // namespace cutnode::service
