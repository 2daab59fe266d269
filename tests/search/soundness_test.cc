// One test for each rule that keeps answers right. The rule on distances to a win is tested with
// Connect Four, whose values are such distances.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "tests/search/lab.h"
#include "tests/search/oracle.h"

namespace cutnode {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

// In the probe that fails low at 6, the first move has the highest bound, yet it is the worst.
TEST(Soundness, TheBestMoveComesFromAProbeThatFailedHigh) {
  ToyTree tree;
  tree.Inner(Side::kMax, {tree.Fan(Side::kMin, {5, -9}), tree.Fan(Side::kMin, {5, 7}),
                          tree.Fan(Side::kMin, {5, -8})});
  Lab lab;
  for (const std::string_view driver : kDrivers) {
    for (Value guess = -10; guess <= 10; ++guess) {
      const Findings<Move> found = lab.Search(tree, {driver, {.guess = guess, .cold = true}});
      EXPECT_EQ(found.bounds, Bounds::Exactly(5)) << driver << " from " << guess;
      EXPECT_THAT(found.line, ElementsAre(1, 0)) << driver << " from " << guess;
    }
  }
}

TEST(Soundness, AStoppedSubtreeStoresNothingAndProvesNothing) {
  Lab lab;
  for (int seed = 0; seed < 30; ++seed) {
    for (int moment = 1;; ++moment) {
      Dice dice(seed);
      ToyTree tree = ToyTree::Random(dice, 5);
      StopSignal stop;
      int visits = 0;
      tree.on_visit = [&](ToyTree::State) {
        if (++visits == moment) stop.Stop(StopReason::kCancelled);
      };
      const Trial trial{.options = {.split_everywhere = true}};
      const Findings<Move> found = lab.Search(tree, trial, stop);
      ASSERT_TRUE(IsRight(tree, {.options = Interrupted(trial.options)}, found)) << seed;
      ASSERT_TRUE(IsRight(tree, {}, lab.Search(tree))) << "seed " << seed << " at " << moment;
      if (!stop.stopped()) break;
    }
  }
}

TEST(Soundness, HeuristicEntriesAreNeverReadAsExactOnes) {
  Lab lab;
  for (int seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    ToyTree tree = ToyTree::Random(dice);
    const Bounds certain = tree.StaticBounds(tree.root());
    const Trial limited{.options = {.limits = {.depth = tree.Height(tree.root()) - 1}}};
    if (limited.options.limits.depth == 0) continue;
    ASSERT_EQ(lab.Search(tree, limited).bounds, certain) << "seed " << seed;
    ASSERT_TRUE(IsRight(tree, {}, lab.Search(tree))) << "seed " << seed;
  }
}

TEST(Soundness, AnExactValueDependsOnNeitherThreadsNorTableNorEarlierSearches) {
  Lab tiny(4, 64);
  Lab roomy(4);
  for (int seed = 0; seed < 100; ++seed) {
    Dice dice(seed);
    const ToyTree tree = ToyTree::Random(dice);
    const Value truth = TrueValue(tree);
    for (Lab* lab : {&tiny, &roomy, &roomy}) {
      const Trial trial = RandomTrial(truth, 4, dice);
      ASSERT_EQ(lab->Search(tree, trial).bounds, Bounds::Exactly(truth)) << "seed " << seed;
    }
  }
}

// It holds for warm searches too, after deeper, shallower and exact ones.
TEST(Soundness, NorDoesTheValueAtAFixedDepth) {
  Lab lab(4);
  for (int seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    const ToyTree tree = ToyTree::Random(dice);
    if (tree.StaticBounds(tree.root()).exact()) continue;
    for (int again = 0; again < 4; ++again) {
      const int depth = static_cast<int>(dice.Between(1, tree.Height(tree.root())));
      const Value expected = ValueAtDepth(tree, tree.root(), depth);
      Trial trial = RandomTrial(expected, 4, dice);
      trial.options.limits.depth = depth;
      ASSERT_EQ(lab.Search(tree, trial).value, expected) << seed << ": " << Describe(trial);
    }
  }
}

// Each copy of the tree is new to the table, as a tree in a request is.
TEST(Soundness, ColdOnOneThreadNodeCountsRepeat) {
  Lab lab(1, 1500);  // No power of two, under which a salt would only permute the buckets.
  for (int seed = 0; seed < 100; ++seed) {
    const auto nodes = [&](bool cold) {
      Dice dice(seed);
      return lab.Search(ToyTree::Random(dice, 7), {.options = {.cold = cold}}).counters.nodes;
    };
    const uint64_t first = nodes(true);
    nodes(false);
    ASSERT_EQ(nodes(true), first) << "seed " << seed;
  }
}

TEST(Soundness, TheLineIsCompleteEvenIfTheTableLostIt) {
  constexpr int kLength = 100;
  ToyTree tree;
  ToyTree::State rest = tree.Leaf(0);
  for (int i = 0; i < kLength; ++i) {
    const bool max = i % 2 != 0;
    rest = tree.Inner(max ? Side::kMax : Side::kMin, {tree.Leaf(max ? -1 : 1), rest});
  }
  EXPECT_EQ(Lab(1, 64).Search(tree).line, std::vector<Move>(kLength, 1));
}

// Nodes of different widths share entries here, and ToyTree::Play throws on an illegal move.
TEST(Soundness, AMoveFromTheTableIsCheckedBeforeItIsPlayed) {
  Lab lab;
  for (int seed = 0; seed < 500; ++seed) {
    Dice dice(seed);
    ToyTree tree = ToyTree::Random(dice);
    tree.keys_by_value = true;
    const Trial trial = RandomTrial(TrueValue(tree), 1, dice);
    ASSERT_TRUE(IsRight(tree, trial, lab.Search(tree, trial))) << "seed " << seed;
  }
}

TEST(Soundness, AFinishedRootGetsAFullAnswer) {
  ToyTree tree;
  tree.Leaf(7);
  const Findings<Move> found = Lab().Search(tree);
  EXPECT_EQ(found.bounds, Bounds::Exactly(7));
  EXPECT_EQ(found.stop_reason, StopReason::kSolved);
  EXPECT_THAT(found.line, IsEmpty());
}

TEST(Soundness, ARootThatIsAlreadyDecidedGetsAFullAnswer) {
  ToyTree tree;
  tree.Inner(Side::kMax, {tree.Fan(Side::kMin, {8, 3}), tree.Leaf(1)});
  tree.node(tree.root()).bounds = Bounds::Exactly(3);
  const Findings<Move> found = Lab().Search(tree);
  EXPECT_EQ(found.value, 3);
  EXPECT_THAT(found.line, ElementsAre(0, 1));
}

TEST(Soundness, ARootThatMustPassGetsAFullAnswer) {
  ToyTree tree;
  tree.Inner(Side::kMax, {tree.Fan(Side::kMin, {8, 3, 4})});
  for (const std::string_view driver : kDrivers) {
    const Findings<Move> found = Lab().Search(tree, {driver});
    EXPECT_EQ(found.bounds, Bounds::Exactly(3)) << driver;
    EXPECT_THAT(found.line, ElementsAre(0, 1)) << driver;
  }
}

}  // namespace
}  // namespace cutnode
