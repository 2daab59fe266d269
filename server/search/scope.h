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
  explicit Scope(const Scope* parent) : parent_(parent) {}

  void Stop() { stopped_.store(true, std::memory_order_relaxed); }

  bool stopped() const {
    for (const Scope* scope = this; scope != nullptr; scope = scope->parent_) {
      if (scope->stopped_.load(std::memory_order_relaxed)) return true;
    }
    return false;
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
};

}  // namespace cutnode
