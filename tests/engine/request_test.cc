// What the engine makes of a request: its checks, its terms and its progress.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <chrono>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "tests/search/requests.h"

namespace cutnode {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

TEST(Requests, EveryListedGameAndAlgorithmWorks) {
  for (const GameInfo& game : Engine::Games()) {
    const auto description = Engine::Describe({std::string(game.name), game.example});
    EXPECT_TRUE(description.ok() && !description->legal_moves.empty()) << game.name;
  }
  for (const std::string_view algorithm : Engine::Algorithms()) {
    const SearchResult result = MustSearch(*NewEngine(), "tree", "[[2,9],[5,3]]", {algorithm});
    EXPECT_EQ(result.findings.bounds, Bounds::Exactly(3)) << algorithm;
    EXPECT_THAT(result.findings.line, ElementsAre("1", "1")) << algorithm;
  }
}

TEST(Requests, BadOnesAreRefusedWithTheFieldAtFault) {
  const PositionRequest tree{"tree", "[1,2]"};
  const std::vector<std::pair<SearchRequest, std::string>> cases = {
      {{{"go"}}, "position.game: there is no game \"go\"; use one of connect4"},
      {{{"tree", "[1,"}}, "position: "},
      {{{"tree", "[1,2]", {"5"}}}, "position.moves: move 1: "},
      {{tree, "magic"}, "options.algorithm: there is no algorithm \"magic\"; use one of mtdf"},
      {{tree, "", {.window = {1, 1}}}, "options.window: "},
      {{tree, "", {.limits = {.depth = 0}}}, "options.depth_limit: "},
      {{tree, "", {.limits = {.depth = Engine::kMaxDepth + 1}}}, "options.depth_limit: "},
      {{tree, "", {.threads = -1}}, "options.threads: "},
      {{tree, "", {.parallel_probes = Engine::kMaxParallelProbes + 1}}, "options.parallel_probes"}};
  const std::unique_ptr<Engine> engine = NewEngine();
  for (const auto& [request, message] : cases) {
    EXPECT_THAT(Refusal(engine->Search(request, {}).status()), StartsWith(message));
  }
}

TEST(Requests, AnEngineOutOfRangeIsRefused) {
  EXPECT_THAT(Refusal(Engine::Create(0, kRoomyTableBytes).status()), HasSubstr("threads"));
  EXPECT_THAT(Refusal(Engine::Create(1, Engine::kMinTableBytes - 1).status()), HasSubstr("small"));
}

TEST(Requests, ATreeIsReportedForMaxEvenWhenMinIsToMove) {
  const std::unique_ptr<Engine> engine = NewEngine();
  const auto search = [&](const Trial& trial) {
    const char* text = R"({"player": "min", "children": [[9, 2], [4, 7], [8]]})";
    return MustSearch(*engine, "tree", text, trial).findings;
  };
  const Findings<std::string> guessed = search({.options = {.guess = 7}});
  EXPECT_EQ(guessed.bounds, Bounds::Exactly(7));
  EXPECT_THAT(guessed.line, ElementsAre("1", "1"));
  EXPECT_EQ(guessed.probes.front().gamma, 7);
  EXPECT_EQ(search({"mt-sss"}).probes.front().gamma, INT32_MAX);
  EXPECT_EQ(search({"mt-dual"}).probes.front().gamma, INT32_MIN + 1);

  const Findings<std::string> above = search({.options = {.window = {-1, 1}}});
  EXPECT_EQ(above.stop_reason, StopReason::kWindow);
  EXPECT_EQ(above.bounds, (Bounds{4, INT32_MAX}));  // The first leaf of each list is enough.
  EXPECT_EQ(above.value, 4);
}

TEST(Requests, ExtremeLeavesSurviveAChangeOfSides) {
  const std::unique_ptr<Engine> engine = NewEngine();
  for (const std::string_view driver : kDrivers) {
    for (const Value leaf : {INT32_MIN, INT32_MAX}) {
      const std::string text =
          fmt::format(R"({{"player": "min", "children": [[{0}], {0}]}})", leaf);
      for (const Value guess : {INT32_MIN, INT32_MAX}) {
        EXPECT_EQ(MustSearch(*engine, "tree", text, {driver, {.guess = guess}}).findings.bounds,
                  Bounds::Exactly(leaf));
      }
    }
  }
}

TEST(Requests, TheDeepestTreeFitsOnTheStackOfEveryThread) {
  std::string text = "0";
  for (int level = Engine::kMaxDepth; level > 0; --level) {
    text = fmt::format("[{0},{1},{0}]", level % 2 == 0 ? 1 : -1, text);
  }
  const SearchOptions options{.split_policy = SplitPolicy::kEager, .split_everywhere = true};
  const SearchResult result = MustSearch(*NewEngine(2), "tree", text, {.options = options});
  EXPECT_EQ(result.findings.bounds, Bounds::Exactly(0));
  EXPECT_EQ(result.findings.line.size(), Engine::kMaxDepth);
}

TEST(Requests, ProgressOnlyEverNarrowsTheBounds) {
  Bounds bounds;
  uint64_t calls = 0;
  const SearchResult result = MustSearch(*NewEngine(2), "connect4:5x5", "", {.options = {}}, {},
                                         [&](const SearchResult& progress) {
                                           const Bounds now = progress.findings.bounds;
                                           EXPECT_EQ(now & bounds, now);
                                           EXPECT_FALSE(progress.findings.line.empty());
                                           bounds = now;
                                           ++calls;
                                         });
  EXPECT_EQ(bounds, result.findings.bounds);
  EXPECT_EQ(calls, result.findings.counters.probes);
}

TEST(Requests, ALimitEndsASearchThatIsOutOfReachWithAnEstimate) {
  const std::unique_ptr<Engine> engine = NewEngine(2);
  const auto search = [&](Limits limits) {
    return MustSearch(*engine, "connect4:10x10", "", {.options = {.limits = limits}}).findings;
  };
  const Findings<std::string> deep = search({.depth = 4});
  EXPECT_EQ(deep.stop_reason, StopReason::kDepth);
  EXPECT_EQ(deep.line.size(), 4);
  const Findings<std::string> counted = search({.nodes = 50'000});
  EXPECT_EQ(counted.stop_reason, StopReason::kNodes);
  EXPECT_THAT(counted.counters.nodes, testing::AllOf(testing::Gt(49'000), testing::Le(50'000)));
  EXPECT_GE(counted.depth, 4);
  const auto timed = search({.deadline = Clock::now() + std::chrono::milliseconds(20)});
  EXPECT_EQ(timed.stop_reason, StopReason::kTime);
  EXPECT_FALSE(timed.line.empty());
}

}  // namespace
}  // namespace cutnode
