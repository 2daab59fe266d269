// Young Brothers Wait: where work is shared, and that it is accounted for.
#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <new>
#include <thread>
#include <vector>

#include "search/parallel/node_type.h"
#include "search/parallel/split_point.h"
#include "tests/search/lab.h"
#include "tests/search/waiting.h"

namespace cutnode {
namespace {

// Only a node two moves below the root has a choice, and all of its leaves must be seen.
TEST(Splits, HappenBelowTheRoot) {
  ToyTree tree;
  const ToyTree::State fan = tree.Fan(Side::kMax, std::vector<Value>(20'000, 0));
  tree.Inner(Side::kMax, {tree.Inner(Side::kMin, {fan})});
  Event helped;
  tree.on_visit = [&, owner = std::this_thread::get_id()](ToyTree::State) {
    if (std::this_thread::get_id() != owner) helped.Set();
    helped.Await(std::chrono::microseconds(100));  // The owner must go on, to call for help.
  };
  const Findings<Move> found = Lab(2).Search(tree, {.options = {.split_everywhere = true}});
  EXPECT_TRUE(helped.Await({}));
  EXPECT_EQ(found.counters.splits, 1);
  EXPECT_GT(found.counters.steals, 0);
  EXPECT_LT(found.counters.critical_path(), 100);
  EXPECT_TRUE(IsRight(tree, {}, found));
}

// The last brother would take a minute, and the one before it waits until a thread is in there.
TEST(Splits, ACutOffStopsTheBrothersThatAreBeingSearched) {
  ToyTree tree;
  const ToyTree::State slow = tree.Leaf(9);
  const ToyTree::State refutation = tree.Leaf(5);
  constexpr int kSlowLeaves = 60'000;
  const auto endless = tree.Inner(Side::kMin, std::vector<ToyTree::State>(kSlowLeaves, slow));
  tree.Inner(Side::kMax, {refutation, endless});
  std::atomic<int> slow_visits = 0;
  Event entered;
  tree.on_visit = [&](ToyTree::State state) {
    if (state == refutation) entered.Await();
    if (state != slow) return;
    ++slow_visits;
    entered.Set();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));  // The leaf's cost.
  };
  const SearchOptions options{
      .window = {0, 1}, .split_policy = SplitPolicy::kEager, .split_everywhere = true};
  const Findings<Move> found = Lab(2).Search(tree, {.options = options});
  EXPECT_EQ(found.bounds.lower, 5);
  EXPECT_GT(slow_visits, 0);
  EXPECT_LT(slow_visits, kSlowLeaves / 2);
  EXPECT_GE(found.counters.stopped_nodes, slow_visits);
}

TEST(Splits, EveryVisitOfEveryThreadIsCountedOnce) {
  Lab lab(4);
  for (int seed = 0; seed < 200; ++seed) {
    Dice dice(seed);
    ToyTree tree = ToyTree::Random(dice);
    Trial trial = RandomTrial(TrueValue(tree), 4, dice);
    trial.options.parallel_probes = 1;
    std::atomic<uint64_t> visits = 0;
    tree.on_visit = [&](ToyTree::State) {
      if (++visits % 32 == 0) std::this_thread::sleep_for(std::chrono::microseconds(1));
    };
    const Findings<Move> found = lab.Search(tree, trial);
    // The hook misses the top node of each probe, and of each search for the line's next move.
    ASSERT_EQ(found.counters.nodes, visits + found.counters.probes + found.line.size() - 1) << seed;
  }
}

// A helper that was left in a dead frame would be caught by the sanitizers, or hang the next
// search.
TEST(Splits, AnExceptionAtAnyNodeEndsThatSearchAlone) {
  constexpr int kThreads = 4;
  Lab lab(kThreads);
  std::jthread bystander([&](const std::stop_token& stop) {
    for (Dice dice(0); !stop.stop_requested();) {
      ToyTree tree = ToyTree::Random(dice);
      const Trial trial = RandomTrial(TrueValue(tree), 1, dice);
      EXPECT_TRUE(IsRight(tree, trial, lab.Search(tree, trial)));
      std::this_thread::sleep_for(std::chrono::milliseconds(1));  // Leaves the helpers time.
    }
  });
  std::atomic<int> thrown_by[2] = {};  // Helpers, and the owner.
  for (int seed = 0; seed < 20 || (seed < 2000 && thrown_by[0] < 10); ++seed) {
    Dice dice(seed);
    ToyTree tree = ToyTree::Random(dice, 4);
    const Value truth = TrueValue(tree);
    for (ToyTree::State fatal = 0; fatal < tree.root(); ++fatal) {
      Trial trial = RandomTrial(truth, kThreads, dice);
      trial.options.cold = true;
      std::atomic<bool> thrown = false;
      tree.on_visit = [&, owner = std::this_thread::get_id()](ToyTree::State state) {
        if (state % 4 == 0) std::this_thread::sleep_for(std::chrono::microseconds(1));
        if (state != fatal) return;
        thrown = true;
        ++thrown_by[static_cast<int>(std::this_thread::get_id() == owner)];
        throw std::bad_alloc();
      };
      bool caught = false;
      try {
        ASSERT_EQ(lab.Search(tree, trial).bounds, Bounds::Exactly(truth)) << seed;
      } catch (const std::bad_alloc&) {
        caught = true;
      }
      ASSERT_EQ(caught, thrown) << seed;
    }
  }
  EXPECT_GE(thrown_by[0], 10);
  EXPECT_GE(thrown_by[1], 10);
}

TEST(Splits, OneThreadMakesNone) {
  Dice dice(1);
  const SearchOptions options{
      .threads = 1, .split_policy = SplitPolicy::kEager, .split_everywhere = true};
  const Findings<Move> found = Lab(4).Search(ToyTree::Random(dice), {.options = options});
  EXPECT_EQ(found.threads, 1);
  EXPECT_EQ(found.counters.splits, 0);
  EXPECT_EQ(found.counters.critical_path(), found.counters.nodes);
}

TEST(SplitRule, YoungBrothersWaitLongerAtACutNode) {
  constexpr uint64_t kMuchWork = 1'000'000;
  const auto rule = [](SplitPolicy policy) {
    return SplitRule({.split_policy = policy}, 2, kDefaultPollInterval);
  };
  const SplitRule predicted = rule(SplitPolicy::kPredicted);
  EXPECT_FALSE(predicted.Allows(NodeType::kAll, 0, kMuchWork));
  EXPECT_TRUE(predicted.Allows(NodeType::kAll, 1, kMuchWork));
  EXPECT_FALSE(predicted.Allows(NodeType::kAll, 1, 1));
  EXPECT_FALSE(predicted.Allows(NodeType::kCut, kPromisingMoves - 1, kMuchWork));
  EXPECT_TRUE(predicted.Allows(NodeType::kCut, kPromisingMoves, kMuchWork));
  EXPECT_TRUE(rule(SplitPolicy::kEldest).Allows(NodeType::kCut, 1, kMuchWork));
}

TEST(SplitRule, OnlyALargeTeamSpeculatesAndOnlyAtTallPromisingNodes) {
  const auto rule = [](SplitPolicy policy, int threads) {
    return SplitRule({.split_policy = policy}, threads, kDefaultPollInterval);
  };
  EXPECT_TRUE(rule(SplitPolicy::kPredicted, 8).AllowsAtOnce(true, true));
  EXPECT_FALSE(rule(SplitPolicy::kPredicted, 8).AllowsAtOnce(true, false));
  EXPECT_FALSE(rule(SplitPolicy::kPredicted, 8).AllowsAtOnce(false, true));
  EXPECT_FALSE(rule(SplitPolicy::kPredicted, 2).AllowsAtOnce(true, true));
  EXPECT_FALSE(rule(SplitPolicy::kEldest, 8).AllowsAtOnce(true, true));
  EXPECT_TRUE(rule(SplitPolicy::kEager, 2).AllowsAtOnce(false, true));
}

TEST(OpenSplitPoints, SureWorkGoesBeforeLargerWorkUntilThatIsConfirmed) {
  const CancelScope root(nullptr);
  const auto search = [](Worker*, size_t) { return Value{0}; };
  OpenSplitPoints open;
  SplitPoint speculative(root, {0, 9, 1, 1000, /*speculative=*/true}, search);
  open.Push(speculative);
  const TakenBrother eldest = open.TakeOwn(speculative).value();
  SplitPoint sure(eldest.scope(), {1, 9, 1, 10}, search);
  open.Push(sure);
  SplitPoint below_speculative(speculative.ScopeOf(1), {1, 9, 1, 100}, search);
  open.Push(below_speculative);
  EXPECT_EQ(open.Steal(root).value().split, &sure);

  open.Report(eldest, 0, {.nodes = 50});
  EXPECT_EQ(open.Steal(root).value().split, &below_speculative);
}

}  // namespace
}  // namespace cutnode
