// Young Brothers Wait: where work is shared, and that it is accounted for.
#include <gtest/gtest.h>

#include <atomic>
#include <chrono>
#include <thread>
#include <vector>

#include "search/node_type.h"
#include "search/offers.h"
#include "tests/search/lab.h"

namespace cutnode {
namespace {

// Only a node two moves below the root has a choice, and all of its leaves must be seen.
TEST(Splits, HappenBelowTheRoot) {
  ToyTree tree;
  const ToyTree::State fan = tree.Fan(Side::kMax, std::vector<Value>(20'000, 0));
  tree.Inner(Side::kMax, {tree.Inner(Side::kMin, {fan})});
  std::atomic<bool> helped = false;
  tree.on_visit = [&, owner = std::this_thread::get_id()](ToyTree::State) {
    if (std::this_thread::get_id() != owner) helped = true;
    if (!helped) std::this_thread::sleep_for(std::chrono::microseconds(100));
  };
  const Findings<Move> found = Lab(2).Search(tree, {.options = {.split_everywhere = true}});
  EXPECT_TRUE(helped);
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
  tree.on_visit = [&](ToyTree::State state) {
    const auto nap = [] { std::this_thread::sleep_for(std::chrono::milliseconds(1)); };
    if (state == slow) ++slow_visits, nap();
    for (int i = 0; state == refutation && slow_visits == 0 && i < 10'000; ++i) nap();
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
    ASSERT_EQ(found.counters.nodes, visits + found.probe_count + found.line.size() - 1) << seed;
  }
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
    return SplitRule({.split_policy = policy}, 2, kDefaultGrain);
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
    return SplitRule({.split_policy = policy}, threads, kDefaultGrain);
  };
  EXPECT_TRUE(rule(SplitPolicy::kPredicted, 8).AllowsAtOnce(true, true));
  EXPECT_FALSE(rule(SplitPolicy::kPredicted, 8).AllowsAtOnce(true, false));
  EXPECT_FALSE(rule(SplitPolicy::kPredicted, 8).AllowsAtOnce(false, true));
  EXPECT_FALSE(rule(SplitPolicy::kPredicted, 2).AllowsAtOnce(true, true));
  EXPECT_FALSE(rule(SplitPolicy::kEldest, 8).AllowsAtOnce(true, true));
  EXPECT_TRUE(rule(SplitPolicy::kEager, 2).AllowsAtOnce(false, true));
}

TEST(Offers, SureWorkGoesBeforeLargerWorkUntilThatIsConfirmed) {
  const Scope root(nullptr);
  const auto search = [](Worker*, size_t) { return Value{0}; };
  Offers offers;
  SplitPoint doubtful(root, {0, 9, 1, 1000, /*speculative=*/true}, search);
  offers.Push(doubtful);
  const Task eldest = offers.TakeOwn(doubtful).value();
  SplitPoint sure(eldest.scope(), {1, 9, 1, 10}, search);
  offers.Push(sure);
  SplitPoint below_doubtful(doubtful.ScopeOf(1), {1, 9, 1, 100}, search);
  offers.Push(below_doubtful);
  EXPECT_EQ(offers.Steal(root).value().split, &sure);

  offers.Report(eldest, 0, {.nodes = 50});
  EXPECT_EQ(offers.Steal(root).value().split, &below_doubtful);
}

}  // namespace
}  // namespace cutnode
