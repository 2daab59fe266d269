#include "search/parallel/team.h"

#include <algorithm>
#include <thread>
#include <utility>

#include "search/parallel/backoff.h"
#include "search/parallel/pool.h"

namespace cutnode {
namespace {

// Waking a helper takes about as long as ten polls, so a shorter search has no use for one.
constexpr uint64_t kPollsBeforeRecruiting = 32;
// About a millisecond: longer than the serial stretches of a busy search.
constexpr long kTriesBeforeParking = 2000;

}  // namespace

Team::Team(Pool& pool, const SearchOptions& options, const StopSignal& stop, int poll_interval)
    : pool_(pool),
      stop_(stop),
      limits_(options.limits),
      poll_interval_(options.split_everywhere ? 1 : poll_interval),
      recruit_after_(options.split_everywhere ? 0 : kPollsBeforeRecruiting * poll_interval),
      open_(options.threads > 0 ? std::min(options.threads, pool.threads()) : pool.threads()),
      crowded_(size() > pool.cores()) {}

bool Team::crowded() const { return crowded_ || pool_.making_way(); }

void Team::CheckLimits() {
  if (stop_.stopped()) {
    Halt(stop_.reason());
  } else if (limits_.abandoned != nullptr && limits_.abandoned->load(std::memory_order_relaxed)) {
    Halt(StopReason::kCancelled);
  } else if (limits_.deadline && Clock::now() >= *limits_.deadline) {
    Halt(StopReason::kTime);
  }
}

void Team::Pace() {
  constexpr Clock::duration kNap = std::chrono::milliseconds(1);
  if (pool_.pacer() == nullptr) return;
  const Clock::time_point until = pool_.pacer()->RestUntil();
  for (Clock::time_point now; (now = Clock::now()) < until && !halt_.stopped(); CheckLimits()) {
    std::this_thread::sleep_for(std::min(until - now, kNap));
  }
}

int64_t Team::GrantNodes() {
  if (!limits_.nodes) return poll_interval_;
  const uint64_t before = granted_.fetch_add(poll_interval_, std::memory_order_relaxed);
  if (before < *limits_.nodes) {
    return static_cast<int64_t>(std::min<uint64_t>(poll_interval_, *limits_.nodes - before));
  }
  Halt(StopReason::kNodes);
  return 0;
}

void Team::Halt(StopReason reason) {
  halt_.Stop(reason);
  scope_.Cancel();
}

void Team::Fail(std::exception_ptr error) {
  const MutexLock lock(mutex_);
  if (!error_) error_ = std::move(error);
  Halt(StopReason::kCancelled);
}

void Team::ThrowIfFailed() {
  if (!halt_.stopped()) return;
  const MutexLock lock(mutex_);
  if (error_) std::rethrow_exception(error_);
}

std::optional<TakenBrother> Team::Steal(int seat, const CancelScope& within) {
  OpenSplitPoints* victim = nullptr;
  uint64_t highest = 0;
  for (OpenSplitPoints& open : open_) {
    if (&open == &open_[seat] || open.hint() <= highest) continue;
    if (const uint64_t priority = open.Peek(within); priority > highest) {
      highest = priority;
      victim = &open;
    }
  }
  return victim == nullptr ? std::nullopt : victim->Steal(within);
}

void Team::ConsiderRecruiting(uint64_t visited) {
  if (recruited_ || visited < recruit_after_) return;
  recruited_ = true;
  pool_.Enlist(shared_from_this());
}

void Team::Disband() {
  if (recruited_) pool_.Discharge(*this);
}

void Team::SetHelperQuota(int helpers) {
  const MutexLock lock(mutex_);
  if (quota_.exchange(helpers, std::memory_order_relaxed) > helpers) wake_.NotifyAll();
}

void Team::Serve(int seat) {
  Worker worker(*this, seat);
  Backoff backoff;
  while (HasSeat(seat)) {
    if (worker.Help()) {
      backoff = {};
    } else if (backoff.tries() < kTriesBeforeParking) {
      backoff.Wait();
    } else {
      Park(seat);
      backoff = {};
    }
  }
}

// No wake-up is lost for long: a worker with work on offer calls again at every poll.
void Team::Park(int seat) {
  const MutexLock lock(mutex_);
  parked_.fetch_add(1, std::memory_order_relaxed);
  while (calls_ == 0 && HasSeat(seat)) wake_.Wait(mutex_);
  if (calls_ > 0) {
    --calls_;
  } else {
    parked_.fetch_sub(1, std::memory_order_relaxed);
  }
}

void Team::WakeHelper() {
  if (parked_.load(std::memory_order_relaxed) == 0) return;
  const MutexLock lock(mutex_);
  if (parked_.load(std::memory_order_relaxed) == 0) return;
  parked_.fetch_sub(1, std::memory_order_relaxed);
  ++calls_;
  wake_.NotifyOne();
}

}  // namespace cutnode
