#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "common/mutex.h"
#include "search/parallel/cancellation.h"
#include "search/result.h"

namespace cutnode {

class Worker;

// The best of a node's children so far, and its index.
struct Choice {
  Value value = -kInfinity;
  size_t index = 0;
};

// The younger brothers of one node, shared among workers.
//
// Lives on its owner's stack. The owner returns only after the last helper has left, so a helper
// may keep a plain pointer. What changes is guarded by the lock of the owner's OpenSplitPoints.
class SplitPoint {
 public:
  // Returns a brother's value for their parent, or kStopped.
  using SearchBrother = absl::FunctionRef<Value(Worker*, size_t index)>;

  struct Brothers {
    size_t first;
    size_t end;
    Value gamma;    // A value that reaches it cuts the others off.
    uint64_t size;  // A guess at one brother's nodes.
    // The first is the eldest, and until it has failed the others are speculative.
    bool speculative = false;
  };

  SplitPoint(const CancelScope& parent, Brothers brothers, SearchBrother search)
      : scope_(&parent),
        younger_(&scope_, brothers.speculative),
        waiting_(brothers),
        search_(search) {}

  const CancelScope& scope() const { return scope_; }
  const CancelScope& ScopeOf(size_t index) const { return index == 0 ? scope_ : younger_; }
  // Positive. Idle workers take the highest first: the surest work, and of that the largest.
  uint64_t priority() const { return Priority(younger_.speculations()); }
  // No less than priority(), whatever happens at other split points.
  uint64_t best_priority() const { return Priority(static_cast<int>(younger_.speculative())); }
  Value Search(Worker& worker, size_t index) const { return search_(&worker, index); }
  // May be read without the lock, as a hint.
  bool busy() const { return running_.load(std::memory_order_relaxed) > 0; }

  bool has_waiting() const { return waiting_.first < waiting_.end || !returned_.empty(); }
  bool has_work() const { return has_waiting() && !scope_.cancelled(); }
  // Requires has_waiting(). Every index that is taken must be reported.
  size_t Take();
  // A brother that was stopped waits again: its worker may only have been called away. If there is
  // no memory for that, this throws and changes nothing. It cannot throw once the scope is
  // cancelled.
  void Report(size_t index, Value value, const Counters& cost);

  // Once no worker is left. The value is kStopped unless the brothers settle the test.
  Choice result() const;
  Counters cost() const;

 private:
  bool cut_off() const { return best_.value >= waiting_.gamma; }
  uint64_t Priority(int speculations) const;

  CancelScope scope_;
  CancelScope younger_;
  Brothers waiting_;
  SearchBrother search_;
  std::vector<size_t> returned_;
  bool abandoned_ = false;  // A brother was stopped for good.
  std::atomic<int> running_ = 0;
  Choice best_;
  Counters cost_;
  uint64_t critical_path_ = 0;
};

class OpenSplitPoints;

// One brother, taken from a split point. It must be given to `list->Report`.
struct TakenBrother {
  OpenSplitPoints* list;
  SplitPoint* split;
  size_t index;

  const CancelScope& scope() const { return split->ScopeOf(index); }
};

// The split points on one worker's stack. Thread-safe; the lock is a leaf, held for nanoseconds,
// and contended only when another worker comes for work.
class alignas(64) OpenSplitPoints {
 public:
  // For the owner. Split points come and go in stack order.
  void Push(SplitPoint& split);
  std::optional<TakenBrother> TakeOwn(SplitPoint& split);
  // Withdraws the newest split point, unless a worker is in it or it still has work.
  bool TryPop();

  // No less than the priority of any waiting brother; 0 if there is none. Takes no lock.
  uint64_t hint() const { return hint_.load(std::memory_order_relaxed); }
  // The priority of the best brother inside `within`, or 0.
  uint64_t Peek(const CancelScope& within);
  std::optional<TakenBrother> Steal(const CancelScope& within);

  void Report(const TakenBrother& brother, Value value, const Counters& cost);

 private:
  SplitPoint* Best(const CancelScope& within) const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  TakenBrother TakeFrom(SplitPoint& split) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void UpdateHint() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  Mutex mutex_;
  std::vector<SplitPoint*> splits_ ABSL_GUARDED_BY(mutex_);
  // On a line of its own, so that idle workers who watch it leave the lock's line alone.
  alignas(64) std::atomic<uint64_t> hint_ = 0;
};

}  // namespace cutnode
