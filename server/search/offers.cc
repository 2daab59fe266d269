#include "search/offers.h"

#include <algorithm>

#include "search/backoff.h"

namespace cutnode {

void Offers::Push(SplitPoint& split) {
  const auto lock = Lock();
  splits_.push_back(&split);
  UpdateHint();
}

std::optional<Task> Offers::TakeOwn(SplitPoint& split) {
  const auto lock = Lock();
  if (!split.has_work()) return std::nullopt;
  return TakeFrom(split);
}

bool Offers::TryPop() {
  const auto lock = Lock();
  if (splits_.back()->busy() || splits_.back()->has_work()) return false;
  splits_.pop_back();
  UpdateHint();
  return true;
}

uint64_t Offers::Peek(const Scope& within) {
  const auto lock = Lock();
  const SplitPoint* best = Best(within);
  return best == nullptr ? 0 : best->priority();
}

std::optional<Task> Offers::Steal(const Scope& within) {
  const auto lock = Lock();
  SplitPoint* best = Best(within);
  if (best == nullptr) return std::nullopt;
  return TakeFrom(*best);
}

void Offers::Report(const Task& task, Value value, const Counters& cost) {
  const auto lock = Lock();
  task.split->Report(task.index, value, cost);
  if (value == kStopped || task.index == 0) UpdateHint();
}

// Sleeping on the lock would cost a hundred times as long as it is ever held.
std::unique_lock<std::mutex> Offers::Lock() {
  std::unique_lock lock(mutex_, std::defer_lock);
  for (Backoff backoff; backoff.spinning(); backoff.Wait()) {
    if (lock.try_lock()) return lock;
  }
  lock.lock();
  return lock;
}

SplitPoint* Offers::Best(const Scope& within) const {
  SplitPoint* best = nullptr;
  uint64_t highest = 0;
  for (SplitPoint* split : splits_) {
    if (split->best_priority() <= highest || !split->has_work()) continue;
    const uint64_t priority = split->priority();
    if (priority <= highest || !split->scope().IsWithin(within)) continue;
    highest = priority;
    best = split;
  }
  return best;
}

Task Offers::TakeFrom(SplitPoint& split) {
  const Task task{this, &split, split.Take()};
  if (!split.has_waiting()) UpdateHint();
  return task;
}

void Offers::UpdateHint() {
  uint64_t highest = 0;
  for (const SplitPoint* split : splits_) {
    if (split->has_waiting()) highest = std::max(highest, split->best_priority());
  }
  if (highest != hint()) hint_.store(highest, std::memory_order_relaxed);
}

}  // namespace cutnode
