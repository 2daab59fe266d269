#include "search/parallel/worker.h"

#include <algorithm>
#include <cassert>
#include <optional>
#include <thread>
#include <tuple>
#include <utility>

#include "absl/cleanup/cleanup.h"
#include "search/parallel/backoff.h"
#include "search/parallel/team.h"

namespace cutnode {
namespace {

// With more threads than cores, taking turns this often keeps them abreast. Otherwise one would
// speculate for a whole time slice on work that a sleeping one is about to refute.
constexpr uint64_t kPollsPerTurn = 8;

}  // namespace

Worker::Worker(Team& team, int seat)
    : team_(team), seat_(seat), open_(team.open(seat)), scope_(&team.scope()) {}

Choice Worker::Share(SplitPoint::Brothers brothers, SplitPoint::SearchBrother search) {
  SplitPoint split(*scope_, brothers, search);
  open_.Push(split);
  do {  // Nothing in this loop throws, so the split point outlives every helper's visit.
    while (const auto brother = open_.TakeOwn(split)) Run(*brother, brother->scope());
    HelpBelow(split);
  } while (!open_.TryPop());
  if (seat_ == 0) team_.ThrowIfFailed();
  ++counters_.splits;
  counters_ += split.cost();
  return split.result();
}

void Worker::Within(const CancelScope& scope, absl::FunctionRef<void()> work) {
  const absl::Cleanup restore = [this, outer = std::exchange(scope_, &scope)] { scope_ = outer; };
  work();
}

bool Worker::Attempt(Allowance allowance, absl::FunctionRef<void()> work) {
  assert(seat_ == 0);
  const absl::Cleanup restore = [this, outer = std::pair(droppable_, allowance_)] {
    std::tie(droppable_, allowance_) = outer;
  };
  CancelScope attempt(scope_);
  droppable_ = &attempt;
  allowance_ = {visited_ + std::min(allowance.nodes, Allowance{}.nodes - visited_),
                allowance.until};
  Within(attempt, work);
  return !attempt.cancelled();
}

bool Worker::Help() {
  const std::optional<TakenBrother> brother = team_.Steal(seat_, team_.scope());
  if (!brother) return false;
  CancelScope stay(&brother->scope());
  droppable_ = &stay;
  Run(*brother, stay);
  droppable_ = nullptr;
  return true;
}

bool Worker::has_company() const { return team_.HasSeat(1); }

void Worker::Halt(StopReason reason) { team_.Halt(reason); }

bool Worker::Poll() {
  countdown_ = 0;
  if (!CheckIn()) return false;
  const int64_t granted = team_.GrantNodes();
  if (granted == 0) return false;
  visited_ += granted;
  countdown_ = granted - 1;

  if (seat_ == 0) team_.ConsiderRecruiting(visited_);
  if (open_.hint() != 0) team_.WakeHelper();
  if (++polls_ % kPollsPerTurn == 0 && team_.crowded()) std::this_thread::yield();
  return true;
}

bool Worker::CheckIn() {
  team_.CheckLimits();
  team_.Pace();
  const bool spent = visited_ >= allowance_.nodes ||
                     (allowance_.until != Allowance{}.until && Clock::now() >= allowance_.until);
  if (droppable_ != nullptr && (spent || !team_.HasSeat(seat_))) droppable_->Cancel();
  return !cancelled();
}

// The brother's cost goes to its split point, and reaches that one's owner from there.
void Worker::Run(const TakenBrother& brother, const CancelScope& scope) {
  const Counters outer = std::exchange(counters_, {});
  counters_.steals = brother.list == &open_ ? 0 : 1;
  try {
    Value value = kStopped;
    Within(scope, [&] { value = brother.split->Search(*this, brother.index); });
    brother.list->Report(brother, value, counters_);
  } catch (...) {
    team_.Fail(std::current_exception());
    brother.list->Report(brother, kStopped, counters_);
  }
  counters_ = outer;
}

// Work from elsewhere could keep this worker long after its own split point is settled.
void Worker::HelpBelow(const SplitPoint& split) {
  Backoff backoff;
  while (split.busy()) {
    if (const auto brother = team_.Steal(seat_, split.scope())) {
      Run(*brother, brother->scope());
      backoff = {};
    } else {
      if (!backoff.spinning()) CheckIn();
      backoff.Wait();
    }
  }
}

}  // namespace cutnode
