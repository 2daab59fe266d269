#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <optional>
#include <vector>

#include "search/split_point.h"

namespace cutnode {

class Offers;

// One brother, taken from a split point. It must be given to `offers->Report`.
struct Task {
  Offers* offers;
  SplitPoint* split;
  size_t index;

  const Scope& scope() const { return split->ScopeOf(index); }
};

// The split points on one worker's stack. Thread-safe; the lock is a leaf, held for nanoseconds,
// and contended only when another worker comes for work.
class alignas(64) Offers {
 public:
  // For the owner. Split points come and go in stack order.
  void Push(SplitPoint& split);
  std::optional<Task> TakeOwn(SplitPoint& split);
  // Withdraws the newest split point, unless a worker is in it or it still has work.
  bool TryPop();

  // No less than the priority of any waiting brother; 0 if there is none. Takes no lock.
  uint64_t hint() const { return hint_.load(std::memory_order_relaxed); }
  // The priority of the best brother inside `within`, or 0.
  uint64_t Peek(const Scope& within);
  std::optional<Task> Steal(const Scope& within);

  void Report(const Task& task, Value value, const Counters& cost);

 private:
  std::unique_lock<std::mutex> Lock();
  // These need the lock.
  SplitPoint* Best(const Scope& within) const;
  Task TakeFrom(SplitPoint& split);
  void UpdateHint();

  std::mutex mutex_;
  std::vector<SplitPoint*> splits_;  // Guarded by mutex_.
  // On a line of its own, so that idle workers who watch it leave the lock's line alone.
  alignas(64) std::atomic<uint64_t> hint_ = 0;
};

}  // namespace cutnode
