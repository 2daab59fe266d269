#pragma once

#include <atomic>

#include "search/value.h"

namespace cutnode {

// What a cancelled subtree returns in place of a value. It stores nothing and proves nothing.
inline constexpr Value kStopped = -2 * kInfinity;

// A stretch of work that can be cancelled, together with every scope inside it. Thread-safe.
//
// A scope outlives those inside it. Cancelling is final. Threads notice it by walking up the chain
// at each poll, so a cut-off writes one flag and signals nobody.
class CancelScope {
 public:
  // Speculative work is needed only if a prediction comes true.
  explicit CancelScope(const CancelScope* parent, bool speculative = false)
      : parent_(parent), speculative_(speculative) {}

  void Cancel() { cancelled_.store(true, std::memory_order_relaxed); }
  void Confirm() { speculative_.store(false, std::memory_order_relaxed); }

  bool cancelled() const {
    for (const CancelScope* scope = this; scope != nullptr; scope = scope->parent_) {
      if (scope->cancelled_.load(std::memory_order_relaxed)) return true;
    }
    return false;
  }

  bool speculative() const { return speculative_.load(std::memory_order_relaxed); }
  // How many unconfirmed predictions this work rests on.
  int speculations() const {
    int count = 0;
    for (const CancelScope* scope = this; scope != nullptr; scope = scope->parent_) {
      count += static_cast<int>(scope->speculative());
    }
    return count;
  }

  bool IsWithin(const CancelScope& outer) const {
    for (const CancelScope* scope = this; scope != nullptr; scope = scope->parent_) {
      if (scope == &outer) return true;
    }
    return false;
  }

 private:
  const CancelScope* parent_;
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> speculative_;
};

}  // namespace cutnode
