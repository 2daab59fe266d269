// The first contract that a game's code was seen to break, for code that is not the project's.
#pragma once

#include <atomic>
#include <mutex>

#include "absl/status/status.h"

namespace cutnode {

// Thread-safe. Once it is raised, nothing that was computed from the game may be reported. Whoever
// has read such a value from the table, and then asks for the status, gets the error.
class Fault {
 public:
  void Raise(const absl::Status& error) {
    const std::lock_guard lock(mutex_);
    status_.Update(error);
    raised_.store(true, std::memory_order_relaxed);
  }

  absl::Status status() const {
    const std::lock_guard lock(mutex_);
    return status_;
  }

  // For Limits::abandoned.
  const std::atomic<bool>& raised() const { return raised_; }

 private:
  mutable std::mutex mutex_;
  absl::Status status_;
  std::atomic<bool> raised_ = false;
};

// For a game that cannot fail, `fault` is null.
inline absl::Status StatusOf(const Fault* fault) {
  return fault == nullptr ? absl::OkStatus() : fault->status();
}

template <class G>
const Fault* FaultOf([[maybe_unused]] const G& game) {
  if constexpr (requires { game.fault(); }) {
    return &game.fault();
  } else {
    return nullptr;
  }
}

}  // namespace cutnode
