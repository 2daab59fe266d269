// Several searches on one engine.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <memory>
#include <thread>
#include <vector>

#include "tests/search/requests.h"
#include "tests/search/waiting.h"

namespace cutnode {
namespace {

// Runs on its own thread until it is cancelled.
class EndlessSearch {
 public:
  explicit EndlessSearch(Engine& engine)
      : thread_([&engine, this] {
          // With a limit the search deepens, and so reports.
          const Trial trial{.options = {.limits = {.depth = 999}}};
          result_ = MustSearch(engine, "generated", "width=8,depth=1000", trial, stop_,
                               [this](const SearchResult& progress) {
                                 if (progress.findings.counters.steals > 0) helped_.Set();
                               });
        }) {}
  ~EndlessSearch() { stop_.Stop(StopReason::kShutdown); }

  bool GetsHelp() { return helped_.Await(); }

  SearchResult Cancel() {
    stop_.Stop(StopReason::kCancelled);
    thread_.join();
    return result_;
  }

 private:
  StopSignal stop_;
  Event helped_;
  SearchResult result_;
  std::jthread thread_;
};

// Callers draw from few trees, so that they meet in the table as well as in the pool.
TEST(Concurrency, SearchesThatShareATableAndAPoolAreAllRight) {
  const std::unique_ptr<Engine> engine = NewEngine(8, 64 * kTinyTableBytes);
  const auto call = [&](int seed) {
    Dice dice(seed);
    for (int round = 0; round < 40; ++round) {
      const Value value = dice.Between(-2, 2);
      const std::string spec =
          fmt::format("width=4,depth=8,first_best=0.5,range=3,value={}", value);
      Trial trial = RandomTrial(value, 8, dice);
      const bool restricted = dice.OneIn(3);
      if (restricted) Restrict(trial.options, value, dice);
      const Findings<std::string> found = MustSearch(*engine, "generated", spec, trial).findings;
      ASSERT_EQ(found.bounds.Clamp(value), value) << spec << "; " << Describe(trial);
      const Description next = Engine::Describe({"generated", spec, found.line}).value();
      if (!restricted) {
        ASSERT_EQ(found.bounds, Bounds::Exactly(value)) << spec << "; " << Describe(trial);
      }
      if (!restricted || (found.bounds.exact() && next.outcome)) {
        ASSERT_EQ(next.outcome, value) << spec << "; " << Describe(trial);
      }
    }
  };
  std::vector<std::jthread> callers(5);
  for (int seed = 0; std::jthread & caller : callers) caller = std::jthread(call, ++seed);
}

TEST(Concurrency, AShortSearchDoesNotWaitBehindALongOne) {
  const std::unique_ptr<Engine> engine = NewEngine(2);
  EndlessSearch endless(*engine);
  ASSERT_TRUE(endless.GetsHelp());
  EXPECT_EQ(MustSearch(*engine, "generated", "depth=8,value=3").findings.bounds,
            Bounds::Exactly(3));
  EXPECT_EQ(endless.Cancel().findings.stop_reason, StopReason::kCancelled);
}

TEST(Concurrency, ANewSearchGetsHelpersFromAnOldOne) {
  const std::unique_ptr<Engine> engine = NewEngine(4);
  EndlessSearch first(*engine);
  ASSERT_TRUE(first.GetsHelp());
  EXPECT_TRUE(EndlessSearch(*engine).GetsHelp());
}

TEST(Concurrency, CancellingFreesTheWorkers) {
  const std::unique_ptr<Engine> engine = NewEngine(2);
  for (int round = 0; round < 2; ++round) {
    EndlessSearch endless(*engine);
    ASSERT_TRUE(endless.GetsHelp());
    const Findings<std::string> found = endless.Cancel().findings;
    EXPECT_EQ(found.stop_reason, StopReason::kCancelled);
    EXPECT_FALSE(found.line.empty());
    EXPECT_TRUE(FallsIdle());
  }
}

TEST(Progress, OfALongSolveHasAnEstimateWhoseProbesStayOutOfTheResult) {
  StopSignal stop;
  const SearchResult result = MustSearch(*NewEngine(), "generated", "width=8,depth=40", {}, stop,
                                         [&](const SearchResult& progress) {
                                           if (progress.findings.depth == 3)
                                             stop.Stop(StopReason::kCancelled);
                                         });
  EXPECT_GE(result.findings.depth, 3);
  EXPECT_FALSE(result.findings.bounds.exact());
  for (const ProbeRecord& probe : result.findings.probes) EXPECT_EQ(probe.depth, 0);
}

}  // namespace
}  // namespace cutnode
