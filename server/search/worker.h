#pragma once

#include <cstdint>
#include <limits>
#include <utility>

#include "search/offers.h"
#include "search/options.h"
#include "search/result.h"
#include "search/scope.h"
#include "search/split_point.h"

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
  Worker(Team& team, int seat, Offers& offers);

  // Counts a node. If it returns false instead, the work in hand has been stopped.
  bool Visit() {
    if (--countdown_ < 0 && !Poll()) [[unlikely]] {
      return false;
    }
    ++counters_.nodes;
    return true;
  }

  // Stops the work in hand if its time is up, without waiting for the next poll.
  void CheckIn();
  // Stops the whole search.
  void Halt(StopReason reason);

  // The cost of the work in hand, with all that helpers have finished for it.
  Counters& counters() { return counters_; }
  const Scope& scope() const { return *scope_; }
  // Whether the search has helpers at present.
  bool has_company() const;

  // Offers `brothers` to the team, and searches them too. When it has none left to take, helps
  // those who took the others. The value is kStopped unless the brothers settle the test.
  Choice Share(SplitPoint::Brothers brothers, SplitPoint::SearchBrother search);

  // Runs `work` in `scope`, which must lie within the present one.
  template <class Work>
  auto Within(const Scope& scope, Work work) {
    const Scope* outer = std::exchange(scope_, &scope);
    auto result = work();
    scope_ = outer;
    return result;
  }

  // For the owner: runs `work`, and stops it when the allowance is spent.
  void Attempt(Allowance allowance, absl::FunctionRef<void()> work);

  // For a helper: searches one brother for someone else. False if none is on offer.
  bool Help();

 private:
  bool Poll();
  void Run(const Task& task, const Scope& scope);
  void HelpBelow(const SplitPoint& split);

  int64_t countdown_ = 0;  // Nodes until the next poll.
  Counters counters_;
  Team& team_;
  const int seat_;
  Offers& offers_;
  const Scope* scope_;
  // The owner's attempt, or the helper's outermost task: what this worker drops when it must.
  Scope* stint_ = nullptr;
  Allowance allowance_;
  uint64_t visited_ = 0;  // By this thread itself, counting the nodes of the countdown.
  uint64_t polls_ = 0;
};

}  // namespace cutnode
