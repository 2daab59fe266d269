#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include "common/mutex.h"

#include "absl/status/statusor.h"
#include "service/core/timer.h"

namespace cutnode::service {

// Keeps all requests together within --request-memory. Thread-safe.
//
// Three quarters of it are leased to requests that have arrived, by what they may come to need.
// The rest is for those still arriving. gRPC tells a message's size only once it holds all of it,
// so these are bounded by watching the process grow, and cut off when it grows too far.
class MemoryBudget {
 public:
  // Gives back what it stands for when it is destroyed, which must be before the budget is.
  using Lease = std::shared_ptr<void>;

  // `measure` gives the bytes that the process holds. It may grow by `slack` for its own needs.
  MemoryBudget(uint64_t bytes, std::function<uint64_t()> measure, uint64_t slack = 0);
  ~MemoryBudget() { timer_.Stop(); }

  // The most that a request with a message of this size may need, if no one position in it
  // takes more than `position_bytes`.
  static uint64_t Need(uint64_t message_bytes, uint64_t position_bytes);

  // `held` is what the same request has leased already, and which no wait would free.
  absl::StatusOr<Lease> Reserve(uint64_t bytes, uint64_t held = 0);
  // Hold the lease while a message arrives. `cut_off` may be called once, from another thread,
  // even just after the lease has gone.
  Lease WatchUpload(std::function<void(absl::Status)> cut_off);

  uint64_t reserved() const;

 private:
  // An upload that has had the quarter to itself since the process held `measure` bytes.
  struct Loner {
    uint64_t upload;
    uint64_t measure;
  };

  void Release(uint64_t bytes);
  bool Overgrowing();
  absl::Status CutOffError() const;
  void Patrol();

  const uint64_t bytes_;
  const std::function<uint64_t()> measure_;
  const uint64_t baseline_;
  uint64_t last_measure_ = 0;   // The timer's.
  std::optional<Loner> loner_;  // The timer's.
  mutable Mutex mutex_;         // Taken before the timer's.
  uint64_t reserved_ ABSL_GUARDED_BY(mutex_) = 0;
  // By age, the oldest first.
  std::map<uint64_t, std::function<void(absl::Status)>> uploads_ ABSL_GUARDED_BY(mutex_);
  uint64_t uploads_begun_ ABSL_GUARDED_BY(mutex_) = 0;
  uint64_t uploads_seen_ ABSL_GUARDED_BY(mutex_) = 0;  // Those begun before the last patrol.
  bool patrolling_ ABSL_GUARDED_BY(mutex_) = false;
  Timer timer_;
};

}  // namespace cutnode::service
