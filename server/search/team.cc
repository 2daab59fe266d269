#include "search/team.h"

#include <algorithm>

#include "search/backoff.h"
#include "search/pool.h"
#include "search/worker.h"

namespace cutnode {
namespace {

// Waking a helper takes about as long as ten grains, so a shorter search has no use for one.
constexpr uint64_t kGrainsBeforeRecruiting = 32;
// About a millisecond: longer than the serial stretches of a busy search.
constexpr long kTriesBeforeParking = 2000;

}  // namespace

Team::Team(Pool& pool, const SearchOptions& options, const StopSignal& stop, int grain)
    : pool_(pool),
      stop_(stop),
      limits_(options.limits),
      poll_interval_(options.split_everywhere ? 1 : grain),
      recruit_after_(options.split_everywhere ? 0 : kGrainsBeforeRecruiting * grain),
      offers_(options.threads > 0 ? std::min(options.threads, pool.threads()) : pool.threads()),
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
  scope_.Stop();
}

std::optional<Task> Team::Steal(int seat, const Scope& within) {
  Offers* victim = nullptr;
  uint64_t highest = 0;
  for (Offers& offers : offers_) {
    if (&offers == &offers_[seat] || offers.hint() <= highest) continue;
    if (const uint64_t priority = offers.Peek(within); priority > highest) {
      highest = priority;
      victim = &offers;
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
  const std::lock_guard lock(mutex_);
  if (quota_.exchange(helpers, std::memory_order_relaxed) > helpers) wake_.notify_all();
}

void Team::Serve(int seat) {
  Worker worker(*this, seat, offers_[seat]);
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
  std::unique_lock lock(mutex_);
  parked_.fetch_add(1, std::memory_order_relaxed);
  wake_.wait(lock, [&] { return calls_ > 0 || !HasSeat(seat); });
  if (calls_ > 0) {
    --calls_;
  } else {
    parked_.fetch_sub(1, std::memory_order_relaxed);
  }
}

void Team::WakeHelper() {
  if (parked_.load(std::memory_order_relaxed) == 0) return;
  const std::lock_guard lock(mutex_);
  if (parked_.load(std::memory_order_relaxed) == 0) return;
  parked_.fetch_sub(1, std::memory_order_relaxed);
  ++calls_;
  wake_.notify_one();
}

}  // namespace cutnode
