#include "service/core/scheduler.h"

#include <fmt/core.h>

#include <algorithm>

#include "service/core/overload.h"

namespace cutnode::service {

// The scheduler's lock. Tasks that are dismissed under it are told once it has been released.
class Scheduler::Lock {
 public:
  explicit Lock(std::mutex& mutex) : lock_(mutex) {}
  ~Lock() {
    lock_.unlock();
    for (auto& [task, why] : dismissed_) task->Dismiss(std::move(why));
  }

  void Tell(std::shared_ptr<Task> task, absl::Status why) {
    dismissed_.emplace_back(std::move(task), std::move(why));
  }

 private:
  std::unique_lock<std::mutex> lock_;
  std::vector<std::pair<std::shared_ptr<Task>, absl::Status>> dismissed_;
};

Scheduler::Scheduler(Limits limits)
    : limits_(limits), runners_(limits.slots + 2 * limits.lanes, [this] { RunHandedTurns(); }) {
  runners_.Grow();  // One is enough for progress, should the system later refuse more.
}

Scheduler::~Scheduler() {
  Drain();
  timer_.Stop();
  std::unique_lock lock(mutex_);
  turn_ended_.wait(lock, [&] { return running_.empty() && waiting_.empty(); });
  closing_ = true;
  turn_handed_.notify_all();
}

void Scheduler::Submit(const std::shared_ptr<Task>& task) {
  {
    Lock lock(mutex_);
    if (task->cancelled_) return Dismiss(lock, task, absl::CancelledError());
    if (draining_) return Dismiss(lock, task, DrainingError());
    if (!HasSlotFor(*task, trials_ + last_calls_) && !MakeRoom(lock, *task)) {
      return Dismiss(lock, task, FullError());
    }
    if (task->demand_.triable) task->owed_ = Turn::Kind::kTrial;
    Enqueue(task);
    Dispatch(task.get());
    const bool has_slot = task->turn_ && task->turn_->kind() == Turn::Kind::kSlot;
    if (const auto& due = task->demand_.due; due && !has_slot) {
      task->last_call_ =
          timer_.At(*due - limits_.trial, [this, weak = std::weak_ptr(task)] { CallLast(weak); });
    }
    if (!task->turn_) return;
  }
  TakeTurn(task);
}

void Scheduler::Cancel(const std::shared_ptr<Task>& task) {
  Lock lock(mutex_);
  task->cancelled_ = true;
  if (task->turn_) return task->turn_->stop_.Stop(StopReason::kCancelled);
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
      if (task->turn_) {
        task->turn_->stop_.Stop(StopReason::kShutdown);
      } else {
        Dismiss(lock, task, DrainingError());
      }
    }
  }
}

Scheduler::Load Scheduler::load() const {
  const std::lock_guard lock(mutex_);
  return {static_cast<int>(running_.size()), static_cast<int>(waiting_.size())};
}

// Only the thread that takes a turn ends it, so `turn_` stands still meanwhile.
void Scheduler::TakeTurn(const std::shared_ptr<Task>& task) {
  const std::shared_ptr<Turn> turn = task->turn_;
  if (turn->kind() == Turn::Kind::kTrial) {
    turn->Begin();
    WatchTrial(turn, limits_.trial);
  }
  const Task::Next next = task->Run(*turn);
  Lock lock(mutex_);
  EndTurn(lock, task, next);
  Dispatch();
  if (draining_) turn_ended_.notify_all();
}

void Scheduler::RunHandedTurns() {
  std::unique_lock lock(mutex_);
  while (true) {
    ++idle_runners_;
    turn_handed_.wait(lock, [&] { return closing_ || !handed_.empty(); });
    --idle_runners_;
    if (handed_.empty()) return;
    std::shared_ptr<Task> task = std::move(handed_.front());
    handed_.pop_front();
    lock.unlock();
    TakeTurn(task);
    task.reset();
    lock.lock();
  }
}

// Counts processor time, since on a busy machine even a short task may take long.
void Scheduler::WatchTrial(const std::shared_ptr<Turn>& turn, std::chrono::nanoseconds after) {
  timer_.At(Clock::now() + after, [this, turn] {
    const std::lock_guard lock(mutex_);
    if (turn->over_) return;
    const std::chrono::nanoseconds left = limits_.trial - turn->Used();
    if (left.count() <= 0) return turn->stop_.Stop(StopReason::kCancelled);
    WatchTrial(turn, std::max(left, limits_.trial / 8));
  });
}

void Scheduler::CallLast(const std::weak_ptr<Task>& weak) {
  const std::shared_ptr<Task> task = weak.lock();
  if (!task) return;
  const Lock lock(mutex_);
  task->owed_ = Turn::Kind::kLastCall;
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
    return task->demand_.priority == Priority::kBulk && !task->had_slot_ && !task->turn_;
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

void Scheduler::EndTurn(Lock& lock, const std::shared_ptr<Task>& task, Task::Next next) {
  const bool in_lane = task->turn_->kind() != Turn::Kind::kSlot;
  if (in_lane) --BusyLanes(task->turn_->kind());
  std::exchange(task->turn_, nullptr)->over_ = true;
  if (next == Task::Next::kDone) return Forget(task);
  if (task->cancelled_) return Dismiss(lock, task, absl::CancelledError());
  if (draining_) return Dismiss(lock, task, DrainingError());
  if (in_lane) return;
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
  if (task->last_call_) timer_.Cancel(*task->last_call_);
}

// A quarter of the slots are kept from bulk tasks, which may hold theirs for long.
bool Scheduler::HasSlotFor(const Task& task, int claimed) const {
  if (std::ssize(running_) + claimed >= limits_.slots) return false;
  const auto bulk = [](const auto& other) { return other->demand_.priority == Priority::kBulk; };
  return !bulk(&task) || std::ranges::count_if(running_, bulk) < limits_.slots - limits_.slots / 4;
}

// Gives out every turn that is due. The caller takes that of `kept` itself.
void Scheduler::Dispatch(const Task* kept) {
  bool contested = false;
  int claimed = 0;  // A task in a lane keeps its claim to the next free slot.
  for (auto next = waiting_.begin(); next != waiting_.end();) {
    const auto place = next++;
    Task& task = **place;
    if (task.turn_) {
      ++claimed;
      continue;
    }
    if (HasSlotFor(task, claimed)) {
      task.turn_ = std::make_shared<Turn>(Turn::Kind::kSlot);
      task.had_slot_ = true;
      task.resumed_ = false;
      running_.splice(running_.end(), waiting_, place);
    } else if (task.owed_ && BusyLanes(*task.owed_) < limits_.lanes) {
      ++BusyLanes(*task.owed_);
      task.turn_ = std::make_shared<Turn>(*std::exchange(task.owed_, std::nullopt));
      ++claimed;
    } else {
      contested = true;
      continue;
    }
    if (&task != kept) HandOver(*place);
  }
  for (const auto& task : running_) {
    task->turn_->contested_.store(contested, std::memory_order_relaxed);
  }
}

void Scheduler::HandOver(const std::shared_ptr<Task>& task) {
  handed_.push_back(task);
  if (handed_.size() > idle_runners_) runners_.Grow();
  turn_handed_.notify_one();
}

}  // namespace cutnode::service
