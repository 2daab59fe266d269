#include <fmt/format.h>
#include <gmock/gmock.h>

#include <chrono>
#include <thread>

#include "study.h"

namespace cutnode {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view kEndless = "width=12,depth=40,value=17,first_best=0.5";
constexpr std::array kHoldATree = {"sss", "sss2", "mt-sss-alive", "pns"};

void ExpectStopped(const Findings<std::string>& found, StopReason reason) {
  EXPECT_EQ(found.stop_reason, reason);
  EXPECT_EQ(found.bounds.Clamp(17), 17);
  EXPECT_FALSE(found.line.empty());
}

TEST(Limits, ADepthGivesMinimaxsValueAtThatDepthAndAFullLine) {
  for (int seed = 0; seed < 60; ++seed) {
    const std::string spec =
        fmt::format("model=incremental,width=1..4,depth=9,range=3,seed={}", seed);
    const SearchOptions options{.limits = {.depth = 1 + seed % 6}};
    const auto expected = Solve("generated", spec, "minimax", options).findings;
    for (const char* algorithm : kPapers) {
      const auto found = Solve("generated", spec, algorithm, options).findings;
      EXPECT_EQ(found.value, expected.value) << algorithm << " on " << spec;
      EXPECT_EQ(found.bounds, expected.bounds);
      EXPECT_EQ(found.stop_reason, StopReason::kDepth);
      EXPECT_EQ(found.line.size(), options.limits.depth);
    }
  }
}

TEST(Limits, AnyNodeLimitIsKeptAndLeavesTrueBounds) {
  for (const char* algorithm : kPapers) {
    for (uint64_t nodes = 1; nodes < 3000; nodes += 1 + nodes / 8) {
      const auto found = Solve("generated", "width=3,depth=7,value=17,first_best=0.5", algorithm,
                               {.limits = {.nodes = nodes}})
                             .findings;
      SCOPED_TRACE(fmt::format("{} with {} nodes", algorithm, nodes));
      ExpectStopped(found, found.bounds.exact() ? StopReason::kSolved : StopReason::kNodes);
      EXPECT_LE(found.counters.nodes, nodes);
    }
  }
}

TEST(Limits, TimeStopsEndlessWideAndDeepTrees) {
  for (const char* algorithm : kPapers) {
    for (const std::string_view spec :
         {kEndless, {"width=1000000,depth=6,value=17"}, {"width=3,depth=1000,value=17"}}) {
      SCOPED_TRACE(fmt::format("{} on {}", algorithm, spec));
      const SearchOptions options{.limits = {.deadline = Clock::now() + 10ms}};
      ExpectStopped(Solve("generated", spec, algorithm, options).findings, StopReason::kTime);
    }
  }
}

TEST(Limits, CancellingStopsASearch) {
  const auto engine = Engine::Create(1, Engine::kMinTableBytes).value();
  for (const char* algorithm : kPapers) {
    StopSignal stop;
    const std::jthread canceller([&] {
      std::this_thread::sleep_for(5ms);  // Any moment will do.
      stop.Stop(StopReason::kCancelled);
    });
    ExpectStopped(engine->Search({{"generated", kEndless}, algorithm}, stop)->findings,
                  StopReason::kCancelled);
  }
}

TEST(Limits, TreesStopAtTheirBudgetTogetherAndGiveItBack) {
  const auto engine = Engine::Create(1, Engine::kMinTableBytes, size_t{2} << 20).value();
  const auto fill = [&](const char* algorithm) {
    const auto found = engine->Search({{"generated", kEndless}, algorithm}, StopSignal())->findings;
    ExpectStopped(found, StopReason::kMemory);
    return found.counters.nodes;
  };
  const uint64_t alone = fill("sss2");
  {
    std::vector<std::jthread> searches;
    searches.reserve(kHoldATree.size());
    for (const char* algorithm : kHoldATree) searches.emplace_back(fill, algorithm);
  }
  EXPECT_EQ(fill("sss2"), alone);
}

TEST(Limits, OneTreeGetsHalfTheBudgetAndASmallOneNeedsNone) {
  constexpr size_t kBlock = size_t{1} << 20;
  classic::TreeBudget budget(4 * kBlock);
  classic::TreeMemory first(budget);
  classic::TreeMemory second(budget);
  classic::TreeMemory third(budget);
  for (classic::TreeMemory* memory : {&first, &first, &second, &second}) {
    EXPECT_NE(memory->allocate(kBlock), nullptr);
  }
  EXPECT_THROW(std::ignore = first.allocate(kBlock), std::bad_alloc);
  EXPECT_THROW(std::ignore = third.allocate(kBlock), std::bad_alloc);
  EXPECT_NE(third.allocate(classic::TreeMemory::kFreeBytes), nullptr);
}

}  // namespace
}  // namespace cutnode
