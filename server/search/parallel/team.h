#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <vector>

#include "common/mutex.h"
#include "search/game.h"
#include "search/options.h"
#include "search/parallel/node_type.h"
#include "search/parallel/worker.h"

namespace cutnode {

class Pool;

// The threads of one search, and the limits that they share. Thread-safe.
//
// The owner starts alone and turns to the pool only once the search has run a while, so that a
// short search never touches another thread. Helpers hold the team by a shared_ptr, and the owner
// does not wait for them to leave: once the last brother is reported they touch nothing but the
// team.
class Team : public std::enable_shared_from_this<Team> {
 public:
  // `stop` must live until Disband.
  Team(Pool& pool, const SearchOptions& options, const StopSignal& stop, int poll_interval);

  int size() const { return static_cast<int>(open_.size()); }
  const CancelScope& scope() const { return scope_; }
  OpenSplitPoints& open(int seat) { return open_[seat]; }
  const Limits& limits() const { return limits_; }
  // Whether other threads may be waiting for the cores that this team holds.
  bool crowded() const;
  // The limit that was met, or kRunning.
  StopReason stop_reason() const { return halt_.reason(); }

  void Halt(StopReason reason);
  // Stops everything, and keeps the first such error for the owner to throw.
  void Fail(std::exception_ptr error);
  void ThrowIfFailed();
  // Stops everything if a limit has been met.
  void CheckLimits();
  // Under a CPU quota, sleeps for as long as the pacer asks, or until a limit is met.
  void Pace();
  // The nodes that a worker may visit before it polls again; 0 stops everything.
  int64_t GrantNodes();
  // The most urgent brother inside `within` that another seat offers.
  std::optional<TakenBrother> Steal(int seat, const CancelScope& within);
  void WakeHelper();

  // For the owner.
  void ConsiderRecruiting(uint64_t visited);
  void Disband();

  // For the pool: seats 1 to `helpers` may be filled. Whoever sits beyond them hands back its
  // brother and leaves.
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
  std::vector<OpenSplitPoints> open_;
  const bool crowded_;
  CancelScope scope_{nullptr};
  StopSignal halt_;
  std::atomic<int> quota_ = 0;
  std::atomic<int> parked_ = 0;  // Helpers that sleep and have not been called. Set under mutex_.
  bool recruited_ = false;       // The owner's.

  alignas(64) std::atomic<uint64_t> granted_ = 0;  // Only under a node limit.

  Mutex mutex_;  // Taken after the pool's.
  CondVar wake_;
  int calls_ ABSL_GUARDED_BY(mutex_) = 0;  // Wake-ups that no helper has answered yet.
  std::exception_ptr error_ ABSL_GUARDED_BY(mutex_);
};

// The calling thread as the owner of a search: its worker, and the team that it may gather.
class Owner {
 public:
  // `pool` and `stop` must outlive this.
  Owner(Pool& pool, const SearchOptions& options, const StopSignal& stop, int poll_interval)
      : team_(std::make_shared<Team>(pool, options, stop, poll_interval)),
        worker_(*team_, 0),
        poll_interval_(poll_interval),
        split_rule_(options, team_->size(), poll_interval) {}
  Owner(const Owner&) = delete;
  Owner& operator=(const Owner&) = delete;
  ~Owner() { team_->Disband(); }

  Worker& worker() { return worker_; }
  SplitRule split_rule() const { return split_rule_; }
  int threads() const { return team_->size(); }
  uint64_t NodesIn(uint64_t polls) const { return polls * poll_interval_; }
  const Limits& limits() const { return team_->limits(); }
  StopReason stop_reason() const { return team_->stop_reason(); }
  bool halted() const { return stop_reason() != StopReason::kRunning; }

  // So far, on all threads.
  uint64_t nodes() { return worker_.counters().nodes; }
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
  void WriteCosts(Findings<Move>& findings) {
    findings.counters = worker_.counters();
    findings.seconds = seconds();
    findings.threads = threads();
  }

 private:
  const Clock::time_point start_ = Clock::now();
  std::shared_ptr<Team> team_;
  Worker worker_;
  int poll_interval_;
  SplitRule split_rule_;
};

}  // namespace cutnode
