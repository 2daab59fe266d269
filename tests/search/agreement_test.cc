// The search against plain minimax, on random trees with random options.
#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "search/parallel/team.h"
#include "tests/search/lab.h"
#include "tests/search/oracle.h"

namespace cutnode {
namespace {

// A toy tree is searched in less time than it takes to wake a helper. Naps let the helpers in,
// even on one core, and shuffle the order in which brothers finish.
void NapSometimes(ToyTree::State state) {
  if (state % 16 == 0) std::this_thread::sleep_for(std::chrono::microseconds(1));
}

class Agreement : public testing::TestWithParam<size_t> {
 protected:
  Lab lab_{kMostThreads, GetParam()};
};

INSTANTIATE_TEST_SUITE_P(TableBytes, Agreement, testing::Values(64, kRoomyTableBytes),
                         testing::PrintToStringParamName());

TEST_P(Agreement, OnOneThread) {
  for (int seed = 0; seed < 3000; ++seed) {
    Dice dice(seed);
    ToyTree tree = ToyTree::Random(dice);
    const Value truth = TrueValue(tree);
    for (int again = 0; again < 3; ++again) {
      Trial trial = RandomTrial(truth, 1, dice);
      Restrict(trial.options, truth, dice);
      ASSERT_TRUE(IsRight(tree, trial, lab_.Search(tree, trial))) << "seed " << seed;
    }
  }
}

TEST_P(Agreement, OnManyThreads) {
  Counters total;
  for (int seed = 0; seed < 1000; ++seed) {
    Dice dice(seed);
    ToyTree tree = ToyTree::Random(dice, 5);
    const Value truth = TrueValue(tree);
    Trial trial = RandomTrial(truth, kMostThreads, dice);
    if (dice.OneIn(2)) Restrict(trial.options, truth, dice);
    tree.on_visit = NapSometimes;
    const Findings<Move> found = lab_.Search(tree, trial);
    ASSERT_TRUE(IsRight(tree, trial, found)) << "seed " << seed;
    total += found.counters;
  }
  EXPECT_GT(total.steals, 0);
  EXPECT_GT(total.stopped_nodes, 0);
}

TEST_P(Agreement, AfterAStopAtARandomMoment) {
  int cancelled = 0;
  for (int seed = 0; seed < 400; ++seed) {
    Dice dice(seed);
    ToyTree tree = ToyTree::Random(dice);
    Trial trial = RandomTrial(TrueValue(tree), kMostThreads, dice);
    trial.options.cold = false;
    StopSignal stop;
    std::atomic<int64_t> visits_left = dice.Between(1, 100);
    tree.on_visit = [&](ToyTree::State state) {
      if (--visits_left == 0) stop.Stop(StopReason::kCancelled);
      NapSometimes(state);
    };
    const Findings<Move> found = lab_.Search(tree, trial, stop);
    cancelled += static_cast<int>(found.stop_reason == StopReason::kCancelled);
    ASSERT_TRUE(IsRight(tree, {trial.algorithm, Interrupted(trial.options)}, found)) << seed;
    ASSERT_TRUE(IsRight(tree, {}, lab_.Search(tree))) << "seed " << seed;
  }
  EXPECT_GT(cancelled, 100);
}

// Searches that take all threads of a pool while they are enlisted, and do nothing.
class Rivals {
 public:
  explicit Rivals(Pool& pool) : pool_(pool) {
    for (int i = 1; i < pool.threads(); ++i) {
      teams_.push_back(std::make_shared<Team>(pool, SearchOptions{.threads = 1}, stop_, 1));
    }
  }
  ~Rivals() {
    if (enlisted_) ComeOrGo();
  }

  void ComeOrGo() {
    const std::lock_guard lock(mutex_);
    enlisted_ = !enlisted_;
    for (const auto& team : teams_) enlisted_ ? pool_.Enlist(team) : pool_.Discharge(*team);
  }

 private:
  Pool& pool_;
  StopSignal stop_;
  std::vector<std::shared_ptr<Team>> teams_;
  std::mutex mutex_;
  bool enlisted_ = false;
};

TEST(Eviction, LosesNoWorkWhenHelpersAreCalledAway) {
  constexpr int kThreads = 4;
  Lab lab(kThreads);
  Rivals rivals(lab.pool());
  uint64_t steals = 0;
  for (int seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    ToyTree tree = ToyTree::Random(dice);
    const Trial trial = RandomTrial(TrueValue(tree), kThreads, dice);
    std::atomic<int> visits = 0;
    tree.on_visit = [&](ToyTree::State state) {
      if (++visits % 23 == 0) rivals.ComeOrGo();
      NapSometimes(state);
    };
    const Findings<Move> found = lab.Search(tree, trial);
    ASSERT_TRUE(IsRight(tree, trial, found)) << "seed " << seed;
    steals += found.counters.steals;
  }
  EXPECT_GT(steals, 0);
}

}  // namespace
}  // namespace cutnode
