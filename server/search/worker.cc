#include "search/worker.h"

#include <algorithm>
#include <optional>
#include <thread>

#include "search/backoff.h"
#include "search/team.h"

namespace cutnode {
namespace {

// With more threads than cores, taking turns this often keeps them abreast. Otherwise one would
// speculate for a whole time slice on work that a sleeping one is about to refute.
constexpr uint64_t kPollsPerTurn = 8;

}  // namespace

Worker::Worker(Team& team, int seat, Offers& offers)
    : team_(team), seat_(seat), offers_(offers), scope_(&team.scope()) {}

Choice Worker::Share(SplitPoint::Brothers brothers, SplitPoint::SearchBrother search) {
  SplitPoint split(*scope_, brothers, search);
  offers_.Push(split);
  do {
    while (const std::optional<Task> task = offers_.TakeOwn(split)) Run(*task, task->scope());
    HelpBelow(split);
  } while (!offers_.TryPop());
  ++counters_.splits;
  counters_ += split.cost();
  return split.result();
}

void Worker::Attempt(Allowance allowance, absl::FunctionRef<void()> work) {
  Scope attempt(scope_);
  stint_ = &attempt;
  allowance_ = allowance;
  allowance_.nodes = visited_ + std::min(allowance.nodes, Allowance{}.nodes - visited_);
  Within(attempt, [&] { return work(), true; });
  allowance_ = {};
  stint_ = nullptr;
}

bool Worker::Help() {
  const std::optional<Task> task = team_.Steal(seat_, team_.scope());
  if (!task) return false;
  Scope stint(&task->scope());
  stint_ = &stint;
  Run(*task, stint);
  stint_ = nullptr;
  return true;
}

bool Worker::has_company() const { return team_.HasSeat(1); }

void Worker::Halt(StopReason reason) { team_.Halt(reason); }

bool Worker::Poll() {
  countdown_ = 0;
  CheckIn();
  if (scope_->stopped()) return false;
  const int64_t granted = team_.GrantNodes();
  if (granted == 0) return false;
  visited_ += granted;
  countdown_ = granted - 1;

  if (seat_ == 0) team_.ConsiderRecruiting(visited_);
  if (offers_.hint() != 0) team_.WakeHelper();
  if (++polls_ % kPollsPerTurn == 0 && team_.crowded()) std::this_thread::yield();
  return true;
}

void Worker::CheckIn() {
  team_.CheckLimits();
  const bool spent = visited_ >= allowance_.nodes ||
                     (allowance_.until != Allowance{}.until && Clock::now() >= allowance_.until);
  if (stint_ != nullptr && (spent || !team_.HasSeat(seat_))) stint_->Stop();
}

// The task's cost goes to its split point, and reaches that one's owner from there.
void Worker::Run(const Task& task, const Scope& scope) {
  const Counters outer = std::exchange(counters_, {});
  counters_.steals = task.offers == &offers_ ? 0 : 1;
  const Value value = Within(scope, [&] { return task.split->Search(*this, task.index); });
  task.offers->Report(task, value, counters_);
  counters_ = outer;
}

// Work from elsewhere could keep this worker long after its own split point is settled.
void Worker::HelpBelow(const SplitPoint& split) {
  Backoff backoff;
  while (split.busy()) {
    if (const std::optional<Task> task = team_.Steal(seat_, split.scope())) {
      Run(*task, task->scope());
      backoff = {};
    } else {
      if (!backoff.spinning()) CheckIn();
      backoff.Wait();
    }
  }
}

}  // namespace cutnode
