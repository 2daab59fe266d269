#pragma once

#include <atomic>

#include "search/value.h"

namespace cutnode {

// What a stopped subtree returns in place of a value. It stores nothing and proves nothing.
inline constexpr Value kStopped = -2 * kInfinity;

// A stretch of work that can be stopped, together with every scope inside it. Thread-safe.
//
// A scope outlives those inside it. Stopping is final. Threads notice it by walking up the chain
// every few microseconds, so a cut-off writes one flag and signals nobody.
class Scope {
 public:
  // A doubtful scope is needed only if a prediction comes true.
  explicit Scope(const Scope* parent, bool doubtful = false)
      : parent_(parent), doubtful_(doubtful) {}

  void Stop() { stopped_.store(true, std::memory_order_relaxed); }
  void Confirm() { doubtful_.store(false, std::memory_order_relaxed); }

  bool stopped() const {
    for (const Scope* scope = this; scope != nullptr; scope = scope->parent_) {
      if (scope->stopped_.load(std::memory_order_relaxed)) return true;
    }
    return false;
  }

  bool doubtful() const { return doubtful_.load(std::memory_order_relaxed); }
  // How many unconfirmed predictions this work rests on.
  int doubts() const {
    int doubts = 0;
    for (const Scope* scope = this; scope != nullptr; scope = scope->parent_) {
      doubts += static_cast<int>(scope->doubtful());
    }
    return doubts;
  }

  bool IsWithin(const Scope& outer) const {
    for (const Scope* scope = this; scope != nullptr; scope = scope->parent_) {
      if (scope == &outer) return true;
    }
    return false;
  }

 private:
  const Scope* parent_;
  std::atomic<bool> stopped_ = false;
  std::atomic<bool> doubtful_;
};

}  // namespace cutnode
