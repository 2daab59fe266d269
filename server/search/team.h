#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "search/offers.h"
#include "search/options.h"
#include "search/scope.h"

namespace cutnode {

class Pool;

// The threads of one search, and the limits that they share. Thread-safe.
//
// The owner starts alone and turns to the pool only once the search has run a while, so that a
// short search never touches another thread. Helpers hold the team by a shared_ptr, and the owner
// does not wait for them to leave: once the last task is reported they touch nothing but the team.
class Team : public std::enable_shared_from_this<Team> {
 public:
  // `grain` is the game's. `stop` must live until Disband.
  Team(Pool& pool, const SearchOptions& options, const StopSignal& stop, int grain);

  int size() const { return static_cast<int>(offers_.size()); }
  const Scope& scope() const { return scope_; }
  Offers& offers(int seat) { return offers_[seat]; }
  // Whether other threads may be waiting for the cores that this team holds.
  bool crowded() const;
  // The limit that was met, or kRunning.
  StopReason stop_reason() const { return halt_.reason(); }

  void Halt(StopReason reason);
  // Stops everything if a limit has been met.
  void CheckLimits();
  // The nodes that a worker may visit before it polls again; 0 stops everything.
  int64_t GrantNodes();
  // The most urgent brother inside `within` that another seat offers.
  std::optional<Task> Steal(int seat, const Scope& within);
  void WakeHelper();

  // For the owner.
  void ConsiderRecruiting(uint64_t visited);
  void Disband();

  // For the pool: seats 1 to `helpers` may be filled. Whoever sits beyond them hands back its
  // task and leaves.
  void SetHelperQuota(int helpers);
  bool HasSeat(int seat) const { return seat <= quota_.load(std::memory_order_relaxed); }
  // A helper's whole stay. Returns once its seat is taken away.
  void Serve(int seat);

 private:
  void Park(int seat);

  Pool& pool_;
  const StopSignal& stop_;
  const Limits limits_;
  const int64_t poll_interval_;
  const uint64_t recruit_after_;
  std::vector<Offers> offers_;
  const bool crowded_;
  Scope scope_{nullptr};
  StopSignal halt_;
  std::atomic<int> quota_ = 0;
  std::atomic<int> parked_ = 0;  // Helpers that sleep and have not been called. Set under mutex_.
  bool recruited_ = false;       // The owner's.

  alignas(64) std::atomic<uint64_t> granted_ = 0;  // Only under a node limit.

  std::mutex mutex_;  // Taken after the pool's.
  std::condition_variable wake_;
  int calls_ = 0;  // Wake-ups that no helper has answered yet. Guarded by mutex_.
};

}  // namespace cutnode
