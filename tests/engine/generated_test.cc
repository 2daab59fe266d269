// Searches of generated trees, which are large enough for splits at their usual size.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <memory>
#include <string>

#include "games/generated/family.h"
#include "tests/search/oracle.h"
#include "tests/search/requests.h"

namespace cutnode {
namespace {

TEST(GeneratedTrees, AgreeWithMinimax) {
  const std::unique_ptr<Engine> engines[] = {NewEngine(kMostThreads, kTinyTableBytes),
                                             NewEngine(4)};
  for (int seed = 0; seed < 600; ++seed) {
    Dice dice(seed);
    const std::string spec = fmt::format("model={},width=1..5,depth={},range={},seed={}",
                                         dice.Pick(generated::kModelNames), dice.Between(1, 7),
                                         dice.Pick({1, 10, 100'000'000}), seed);
    const generated::GeneratedGame game =
        std::get<0>(generated::GeneratedFamily::Open("", spec).value()).game;
    Oracle oracle(game);
    const Value truth = oracle.ValueOf(game.Root());
    Trial trial = RandomTrial(truth, kMostThreads, dice);
    if (dice.OneIn(2)) Restrict(trial.options, truth, dice);
    const SearchResult result = MustSearch(*engines[seed % 2], "generated", spec, trial);
    ASSERT_TRUE(oracle.Accepts(game.Root(), trial.options, Numbered(result, 0)))
        << spec << "; " << Describe(trial);
  }
}

TEST(GeneratedTrees, LargeOnesHaveTheirPrescribedValue) {
  const std::unique_ptr<Engine> engine = NewEngine(kMostThreads);
  for (int seed = 0; seed < 30; ++seed) {
    Dice dice(seed);
    const Value value = dice.Between(-1000, 1000);
    const std::string spec =
        fmt::format("width=5,depth=10,first_best=0.6,range=5,seed={},value={}", seed, value);
    Trial trial = RandomTrial(value, kMostThreads, dice);
    trial.options.split_everywhere = false;
    const SearchResult result = MustSearch(*engine, "generated", spec, trial);
    ASSERT_EQ(result.findings.bounds, Bounds::Exactly(value)) << spec << "; " << Describe(trial);
    ASSERT_EQ(result.findings.line.size(), 10);
  }
}

// Each of the two probes visits one solution tree, and no thread has anything to waste.
TEST(GeneratedTrees, OnABestFirstTreeEveryPredictionIsRight) {
  for (const int threads : {1, 4}) {
    const Counters count =
        MustSearch(*NewEngine(threads), "generated", "width=6,depth=10,value=17,first_best=1",
                   {.options = {.guess = 17, .parallel_probes = 1}})
            .findings.counters;
    EXPECT_GT(count.predicted_cut, 1000);
    EXPECT_GT(count.predicted_all, 1000);
    EXPECT_EQ(count.predicted_cut_right, count.predicted_cut);
    EXPECT_EQ(count.predicted_all_right, count.predicted_all);
    EXPECT_EQ(count.stopped_nodes, 0);
    EXPECT_EQ(count.splits > 0, threads > 1);
    constexpr uint64_t kSolutionTreeLeaves = 6 * 6 * 6 * 6 * 6;
    EXPECT_GE(count.leaves, 2 * kSolutionTreeLeaves);
    EXPECT_LT(count.leaves, 2 * kSolutionTreeLeaves + 100);  // The line takes a few.
  }
}

TEST(GeneratedTrees, OnABadlyOrderedTreeSomePredictionsAreWrong) {
  const Counters count =
      MustSearch(*NewEngine(), "generated", "model=independent,width=4,depth=6").findings.counters;
  EXPECT_LT(count.predicted_cut_right, count.predicted_cut);
  EXPECT_LT(count.predicted_all_right, count.predicted_all);
}

}  // namespace
}  // namespace cutnode
