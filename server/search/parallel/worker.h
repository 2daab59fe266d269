#pragma once

#include <cstdint>
#include <limits>

#include "search/options.h"
#include "search/parallel/split_point.h"

namespace cutnode {

class Team;

// How long an attempt may go on before it gives way to another.
struct Allowance {
  uint64_t nodes = std::numeric_limits<uint64_t>::max();  // Visited by the owner itself.
  Clock::time_point until = Clock::time_point::max();
};

// One thread's part in one search. Only that thread calls it.
class alignas(64) Worker {
 public:
  // Seat 0 is the search's owner; the others are helpers.
  Worker(Team& team, int seat);

  // Counts a node. If it returns false instead, the work in hand has been stopped.
  bool Visit() {
    if (--countdown_ < 0 && !Poll()) [[unlikely]] {
      return false;
    }
    ++counters_.nodes;
    return true;
  }

  // Looks at the limits without waiting for the next poll. False if the work in hand is stopped.
  bool CheckIn();
  // Stops the whole search.
  void Halt(StopReason reason);

  // The cost of the work in hand, with all that helpers have finished for it.
  Counters& counters() { return counters_; }
  const CancelScope& scope() const { return *scope_; }
  bool cancelled() const { return scope_->cancelled(); }
  // Whether the search has helpers at present.
  bool has_company() const;

  // Offers `brothers` to the team, and searches them too. When it has none left to take, helps
  // those who took the others. The value is kStopped unless the brothers settle the test.
  //
  // An exception from a brother, on any thread, stops the search. The search's owner throws it
  // again from here, once no helper is left inside.
  Choice Share(SplitPoint::Brothers brothers, SplitPoint::SearchBrother search);

  // Runs `work` in `scope`, which must lie within the present one.
  void Within(const CancelScope& scope, absl::FunctionRef<void()> work);

  // For the owner: runs `work`, and stops it when the allowance is spent. Returns whether it
  // was left to finish.
  bool Attempt(Allowance allowance, absl::FunctionRef<void()> work);

  // For a helper: searches one brother for someone else. False if none is on offer.
  bool Help();

 private:
  bool Poll();
  void Run(const TakenBrother& brother, const CancelScope& scope);
  void HelpBelow(const SplitPoint& split);

  int64_t countdown_ = 0;  // Nodes until the next poll.
  Counters counters_;
  Team& team_;
  const int seat_;
  OpenSplitPoints& open_;
  const CancelScope* scope_;
  // The owner's attempt, or the helper's outermost brother: what this worker drops when it must.
  CancelScope* droppable_ = nullptr;
  Allowance allowance_;
  uint64_t visited_ = 0;  // By this thread itself, counting the nodes of the countdown.
  uint64_t polls_ = 0;
};

}  // namespace cutnode
