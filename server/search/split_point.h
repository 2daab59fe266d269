#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/functional/function_ref.h"
#include "search/result.h"
#include "search/scope.h"
#include "search/value.h"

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
// may keep a plain pointer. What changes is guarded by the lock of the owner's Offers.
class SplitPoint {
 public:
  // Returns a brother's value for their parent, or kStopped.
  using SearchBrother = absl::FunctionRef<Value(Worker*, size_t index)>;

  struct Brothers {
    size_t first;
    size_t end;
    Value gamma;    // A value that reaches it cuts the others off.
    uint64_t size;  // A guess at one brother's nodes.
    // The first is the eldest, and until it has failed the others are doubtful.
    bool speculative = false;
  };

  SplitPoint(const Scope& parent, Brothers brothers, SearchBrother search)
      : scope_(&parent),
        younger_(&scope_, brothers.speculative),
        waiting_(brothers),
        search_(search) {}

  const Scope& scope() const { return scope_; }
  const Scope& ScopeOf(size_t index) const { return index == 0 ? scope_ : younger_; }
  // Positive. Idle workers take the highest first: the surest work, and of that the largest.
  uint64_t priority() const { return Priority(younger_.doubts()); }
  // No less than priority(), whatever happens at other split points.
  uint64_t best_priority() const { return Priority(static_cast<int>(younger_.doubtful())); }
  Value Search(Worker& worker, size_t index) const { return search_(&worker, index); }
  // May be read without the lock, as a hint.
  bool busy() const { return running_.load(std::memory_order_relaxed) > 0; }

  bool has_waiting() const { return waiting_.first < waiting_.end || !returned_.empty(); }
  bool has_work() const { return has_waiting() && !scope_.stopped(); }
  // Requires has_waiting(). Every index that is taken must be reported.
  size_t Take();
  // A brother that was stopped waits again: its worker may only have been called away.
  void Report(size_t index, Value value, const Counters& cost);

  // Once no worker is left. The value is kStopped unless the brothers settle the test.
  Choice result() const;
  Counters cost() const;

 private:
  bool cut_off() const { return best_.value >= waiting_.gamma; }
  uint64_t Priority(int doubts) const;

  Scope scope_;
  Scope younger_;
  Brothers waiting_;
  SearchBrother search_;
  std::vector<size_t> returned_;
  std::atomic<int> running_ = 0;
  Choice best_;
  Counters cost_;
  uint64_t critical_path_ = 0;
};

}  // namespace cutnode
