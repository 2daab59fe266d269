#include "search/parallel/split_point.h"

#include <algorithm>
#include <cassert>

#include "search/parallel/backoff.h"

namespace cutnode {
namespace {

// Spins first, since sleeping on the lock would cost a hundred times as long as it is ever held.
class ABSL_SCOPED_LOCKABLE SpinningLock {
 public:
  explicit SpinningLock(Mutex& mutex) ABSL_EXCLUSIVE_LOCK_FUNCTION(mutex) : mutex_(mutex) {
    for (Backoff backoff; backoff.spinning(); backoff.Wait()) {
      if (mutex_.TryLock()) return;
    }
    mutex_.Lock();
  }
  ~SpinningLock() ABSL_UNLOCK_FUNCTION() { mutex_.Unlock(); }

 private:
  Mutex& mutex_;
};

}  // namespace

size_t SplitPoint::Take() {
  assert(has_waiting());
  running_.store(running_.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
  if (returned_.empty()) return waiting_.first++;
  const size_t index = returned_.back();
  returned_.pop_back();
  return index;
}

void SplitPoint::Report(size_t index, Value value, const Counters& cost) {
  assert(busy());
  if (value == kStopped) {
    if (scope_.cancelled()) {
      abandoned_ = true;
    } else {
      returned_.push_back(index);
    }
    cost_.stopped_nodes += cost.nodes - cost.stopped_nodes;
  }
  running_.store(running_.load(std::memory_order_relaxed) - 1, std::memory_order_relaxed);
  cost_ += cost;
  if (cut_off()) return;

  // With a worker for each brother, the node would wait for the slowest, or for the cut-off.
  critical_path_ = std::max(critical_path_, cost.critical_path());
  if (value > best_.value) best_ = {value, index};
  if (cut_off()) {
    critical_path_ = cost.critical_path();
    scope_.Cancel();
  } else if (index == 0 && value != kStopped && waiting_.speculative) {
    younger_.Confirm();
    waiting_.size = cost.nodes;
  }
}

uint64_t SplitPoint::Priority(int speculations) const {
  constexpr int kSizeBits = 48;
  const auto sureness = static_cast<uint64_t>(std::max(256 - speculations, 1));
  return sureness << kSizeBits | std::min(waiting_.size, (uint64_t{1} << kSizeBits) - 1);
}

Choice SplitPoint::result() const {
  assert(!busy());
  return cut_off() || !(has_waiting() || abandoned_) ? best_ : Choice{kStopped};
}

Counters SplitPoint::cost() const {
  Counters cost = cost_;
  cost.overlapped_nodes = cost.nodes - critical_path_;
  return cost;
}

void OpenSplitPoints::Push(SplitPoint& split) {
  const SpinningLock lock(mutex_);
  splits_.push_back(&split);
  UpdateHint();
}

std::optional<TakenBrother> OpenSplitPoints::TakeOwn(SplitPoint& split) {
  const SpinningLock lock(mutex_);
  if (!split.has_work()) return std::nullopt;
  return TakeFrom(split);
}

bool OpenSplitPoints::TryPop() {
  const SpinningLock lock(mutex_);
  if (splits_.back()->busy() || splits_.back()->has_work()) return false;
  splits_.pop_back();
  UpdateHint();
  return true;
}

uint64_t OpenSplitPoints::Peek(const CancelScope& within) {
  const SpinningLock lock(mutex_);
  const SplitPoint* best = Best(within);
  return best == nullptr ? 0 : best->priority();
}

std::optional<TakenBrother> OpenSplitPoints::Steal(const CancelScope& within) {
  const SpinningLock lock(mutex_);
  SplitPoint* best = Best(within);
  if (best == nullptr) return std::nullopt;
  return TakeFrom(*best);
}

void OpenSplitPoints::Report(const TakenBrother& brother, Value value, const Counters& cost) {
  const SpinningLock lock(mutex_);
  brother.split->Report(brother.index, value, cost);
  if (value == kStopped || brother.index == 0) UpdateHint();
}

SplitPoint* OpenSplitPoints::Best(const CancelScope& within) const {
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

TakenBrother OpenSplitPoints::TakeFrom(SplitPoint& split) {
  const TakenBrother brother{this, &split, split.Take()};
  if (!split.has_waiting()) UpdateHint();
  return brother;
}

void OpenSplitPoints::UpdateHint() {
  uint64_t highest = 0;
  for (const SplitPoint* split : splits_) {
    if (split->has_waiting()) highest = std::max(highest, split->best_priority());
  }
  if (highest != hint()) hint_.store(highest, std::memory_order_relaxed);
}

}  // namespace cutnode
