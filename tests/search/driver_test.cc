// What sets the drivers apart, and how limits end a search.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "tests/search/lab.h"

namespace cutnode {
namespace {

using testing::ElementsAre;

// A probe from below stops at the first leaf that reaches gamma, and so gains one point.
ToyTree Staircase(Value steps) {
  std::vector<Value> leaves(steps);
  std::iota(leaves.begin(), leaves.end(), 1);
  ToyTree tree;
  tree.Fan(Side::kMax, leaves);
  return tree;
}

std::vector<Value> Gammas(const Findings<Move>& found) {
  std::vector<Value> gammas(found.probes.size());
  std::ranges::transform(found.probes, gammas.begin(), &ProbeRecord::gamma);
  return gammas;
}

TEST(Drivers, MtdfDoesNotCreepWhereThePlainLoopDoes) {
  constexpr Value kSteps = 2000;
  const ToyTree rising = Staircase(kSteps);
  ToyTree falling;
  std::vector<Value> leaves(kSteps);
  std::iota(leaves.rbegin(), leaves.rend(), -kSteps);
  falling.Inner(Side::kMax, {falling.Fan(Side::kMin, leaves)});

  for (const ToyTree& tree : {rising, falling}) {
    const Findings<Move> plain = Lab().Search(tree, {"mtdf-plain"});
    EXPECT_GE(plain.counters.probes, kSteps);
    EXPECT_EQ(plain.probes.size(), kMaxProbeRecords);
    const Findings<Move> found = Lab().Search(tree, {"mtdf"});
    EXPECT_EQ(found.bounds, plain.bounds);
    EXPECT_LE(found.counters.probes, 25);
  }
}

TEST(Drivers, ARightGuessTakesTwoProbes) {
  for (const std::string_view driver : {"mtdf", "mtdf-plain"}) {
    EXPECT_THAT(Gammas(Lab().Search(Staircase(9), {driver, {.guess = 9}})), ElementsAre(9, 10));
  }
}

TEST(Drivers, SssComesFromAboveAndDualFromBelow) {
  EXPECT_THAT(Gammas(Lab().Search(Staircase(3), {"mt-sss"})), ElementsAre(INT32_MAX, 3));
  EXPECT_THAT(Gammas(Lab().Search(Staircase(3), {"mt-dual"})), ElementsAre(INT32_MIN + 1, 2, 3, 4));
}

TEST(Drivers, BisectionTakesAProbeABit) {
  const Findings<Move> found = Lab().Search(Staircase(2000), {"mtd-bisect", {.guess = INT32_MIN}});
  EXPECT_EQ(found.bounds, Bounds::Exactly(2000));
  EXPECT_LE(found.counters.probes, 33);
}

TEST(Drivers, AWindowEndsTheSearchOnceItIsLeft) {
  const Findings<Move> high = Lab().Search(Staircase(9), {.options = {.window = {-1, 1}}});
  EXPECT_EQ(high.stop_reason, StopReason::kWindow);
  EXPECT_EQ(high.bounds, (Bounds{1, INT32_MAX}));
  EXPECT_EQ(high.value, 1);
  const Findings<Move> low = Lab().Search(Staircase(9), {.options = {.window = {20, 30}}});
  EXPECT_EQ(low.bounds, (Bounds{INT32_MIN, 9}));
  EXPECT_EQ(low.value, 9);
}

TEST(Limits, ASearchThatMayDoNothingStillNamesAMove) {
  StopSignal stopped;
  stopped.Stop(StopReason::kShutdown);
  const ToyTree tree = Staircase(9);
  const std::vector<std::pair<Findings<Move>, StopReason>> cases = {
      {Lab().Search(tree, {}, stopped), StopReason::kShutdown},
      {Lab().Search(tree, {.options = {.limits = {.nodes = 0}}}), StopReason::kNodes},
      {Lab().Search(tree, {.options = {.limits = {.deadline = Clock::now()}}}), StopReason::kTime}};
  for (const auto& [found, reason] : cases) {
    EXPECT_EQ(found.stop_reason, reason);
    EXPECT_EQ(found.counters.nodes, 0);
    EXPECT_THAT(found.line, ElementsAre(0));
  }
}

TEST(Limits, ThoseThatAreNeverMetChangeNoAnswer) {
  const Limits far{.deadline = Clock::time_point::max(), .depth = 1000, .nodes = UINT64_MAX};
  for (int round = 0; round < 20; ++round) {  // How the time left is rounded depends on the clock.
    const Findings<Move> found = Lab().Search(Staircase(9), {.options = {.limits = far}});
    EXPECT_EQ(found.bounds, Bounds::Exactly(9));
    EXPECT_THAT(found.line, ElementsAre(8));
  }
}

}  // namespace
}  // namespace cutnode
