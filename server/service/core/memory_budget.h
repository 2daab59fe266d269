#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "common/mutex.h"
#include "service/core/timer.h"

namespace cutnode::service {

// Keeps all requests together within --request-memory. Thread-safe.
//
// Three quarters of it are leased to requests that have arrived, by what they may come to need.
// One caller may lease all that, but loses calls when another needs its own even share.
// The rest is for messages still arriving. gRPC tells a message's size only once it holds all of
// it, so these are bounded by watching the process grow, and cut off when it grows too far.
class MemoryBudget {
 public:
  // Ends a call. It is called at most once, from any thread, even just after the call has gone.
  using EndCall = std::function<void(absl::Status why)>;

  // The memory of one call, at first none. It must be destroyed before the budget is.
  class Lease {
   public:
    Lease(MemoryBudget& budget, std::string caller, EndCall revoke)
        : budget_(budget), caller_(std::move(caller)), revoke_(std::move(revoke)) {}
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;
    ~Lease() { ShrinkTo(0); }

    // After an error it holds what it held. Shrinking never fails.
    absl::Status Resize(uint64_t bytes) { return budget_.Resize(*this, bytes); }
    // Gives back what it holds beyond `bytes`, if anything.
    void ShrinkTo(uint64_t bytes) {
      if (bytes < bytes_) Resize(bytes).IgnoreError();
    }

   private:
    friend class MemoryBudget;

    MemoryBudget& budget_;
    const std::string caller_;
    const EndCall revoke_;
    // Guarded by the budget's lock.
    uint64_t bytes_ = 0;
    bool revoked_ = false;
    std::list<Lease*>::iterator place_;
  };

  // `measure` gives the bytes that the process holds. It may grow by `slack` for its own needs.
  MemoryBudget(uint64_t bytes, std::function<uint64_t()> measure, uint64_t slack = 0);
  ~MemoryBudget() { timer_.Stop(); }

  // The most that a request with a message of this size may need, if no one position in it
  // takes more than `position_bytes`.
  static uint64_t Need(uint64_t message_bytes, uint64_t position_bytes);

  // For a front that knows a message's size before it arrives.
  absl::Status CheckMessage(uint64_t bytes) const;
  // Hold the result while a message arrives.
  std::shared_ptr<void> WatchUpload(std::string caller, EndCall cut_off);

  uint64_t reserved() const;

 private:
  // The leases of one caller that hold something and are not revoked, the oldest first.
  struct Holding {
    uint64_t bytes = 0;
    std::list<Lease*> leases;
  };
  struct Upload {
    std::string caller;
    Clock::time_point start;
    EndCall cut_off;
  };
  // An upload that has had the quarter to itself since the process held `measure` bytes.
  struct Loner {
    uint64_t upload;
    uint64_t measure;
  };

  uint64_t leasable() const { return bytes_ - bytes_ / 4; }
  absl::Status Resize(Lease& lease, uint64_t bytes);
  bool MakeRoom(const Lease& lease, uint64_t bytes, std::vector<EndCall>& revoked)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Book(Lease& lease, uint64_t bytes, bool revoked) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  void Patrol();
  bool Overgrowing();
  std::vector<EndCall> TakeVictims(uint64_t seen) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  absl::Status CutOffError() const;

  const uint64_t bytes_;
  const std::function<uint64_t()> measure_;
  const uint64_t baseline_;
  uint64_t last_measure_ = 0;   // The timer's.
  std::optional<Loner> loner_;  // The timer's.
  mutable Mutex mutex_;         // Taken before the timer's.
  uint64_t reserved_ ABSL_GUARDED_BY(mutex_) = 0;
  uint64_t revoked_ ABSL_GUARDED_BY(mutex_) = 0;  // The part of that whose calls are ending.
  std::map<std::string, Holding> holdings_ ABSL_GUARDED_BY(mutex_);  // By caller.
  std::map<uint64_t, Upload> uploads_ ABSL_GUARDED_BY(mutex_);       // The oldest first.
  uint64_t uploads_begun_ ABSL_GUARDED_BY(mutex_) = 0;
  uint64_t uploads_seen_ ABSL_GUARDED_BY(mutex_) = 0;  // Those begun before the last patrol.
  bool patrolling_ ABSL_GUARDED_BY(mutex_) = false;
  Timer timer_;
};

}  // namespace cutnode::service
