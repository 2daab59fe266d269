#include <gmock/gmock.h>

#include <random>

#include "client/uci/budget.h"
#include "client/uci/commands.h"
#include "client/uci/strength.h"

namespace cutnode::client::uci {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;

Go GoOf(std::string_view line, bool white = true) {
  return ParseGo(ParseOrder(line).arguments, white);
}

absl::StatusOr<Setup> SetupOf(std::string_view line) {
  return ParsePosition(ParseOrder(line).arguments);
}

TEST(UciCommands, SkipUnknownWordsAndAnySpace) {
  const CommandLine order = ParseOrder("\t joho  debug \t on\t ");
  EXPECT_EQ(order.name, "debug");
  EXPECT_THAT(order.arguments, ElementsAre("on"));
  EXPECT_EQ(ParseOrder("register name go code quit").name, "register");
  EXPECT_EQ(ParseOrder("joho").name, "");

  const Go go = GoOf("go joho searchmoves E2E4 d2d4 depth 3 nodes many 7 mate");
  EXPECT_THAT(go.search_moves, ElementsAre("e2e4", "d2d4"));
  EXPECT_EQ(std::tuple(go.depth, go.nodes, go.mate), std::tuple(3, 0, 0));
}

TEST(UciCommands, FindWhoseClockRuns) {
  EXPECT_TRUE(SetupOf("position startpos")->white_to_move);
  EXPECT_FALSE(SetupOf("position startpos moves e2e4")->white_to_move);
  EXPECT_FALSE(SetupOf("position fen k7/8/8/8/8/8/8/K6Q b - - moves")->white_to_move);
  EXPECT_TRUE(SetupOf("position fen k7/8/8/8/8/8/8/K6Q b - - 0 1 moves a8b8")->white_to_move);
  EXPECT_FALSE(SetupOf("position fen moves e2e4").ok());

  const GameClock black = *GoOf("go wtime 1 btime 2.5 winc 3 binc 4 movestogo 5", false).clock;
  EXPECT_EQ(std::tuple(black.left, black.increment, black.moves_to_go), std::tuple(2ms, 4ms, 5));
  EXPECT_EQ(GoOf("go wtime -50 btime 1e99").clock->left, 0ms);
  EXPECT_EQ(GoOf("go btime 9").clock->left, 9ms);
  EXPECT_FALSE(GoOf("go btime 9 depth 2").clock);
}

// Every move takes the longest search that it may, and loses the whole overhead besides.
TEST(UciBudget, NeverRunsOutOfAClockThatPaysForItsOverhead) {
  std::minstd_rand random(1);
  for (int game = 0; game < 2000; ++game) {
    const Milliseconds overhead(random() % 100);
    const Milliseconds round_trip(random() % 100);
    const uint32_t control = random() % 2 == 0 ? 0 : 1 + random() % 40;
    const Milliseconds lag = overhead + 2 * round_trip;
    const Milliseconds period = (control + 3) * lag + Milliseconds(100 + random() % 60'000);
    GameClock clock{period, control == 0 ? lag + Milliseconds(random() % 500) : 0ms, control};
    for (int move = 0; move < 300; ++move) {
      const Budget budget =
          PlanTime({.clock = clock}, {overhead, round_trip, round_trip}, 0.5 + move % 8);
      ASSERT_TRUE(budget.after_depth <= budget.on_server && budget.on_server <= budget.searched &&
                  budget.searched <= budget.legal && budget.legal <= budget.nothing &&
                  budget.legal <= std::max(clock.left, 50ms));
      const auto searched = std::chrono::duration_cast<Milliseconds>(budget.searched);
      clock.left -= std::max(searched, 2 * round_trip) + overhead;
      ASSERT_GE(clock.left, 0ms) << "game " << game << ", move " << move;
      clock.left += clock.increment;
      if (control > 0 && --clock.moves_to_go == 0) clock = {clock.left + period, 0ms, control};
    }
  }
}

TEST(UciBudget, SpendsMoreAsThereIsMoreToSpend) {
  const auto planned = [](std::string_view line, Milliseconds round_trip = 0ms) {
    return PlanTime(GoOf(line), {30ms, round_trip}).on_server;
  };
  EXPECT_GT(planned("go wtime 60000"), 2s);
  EXPECT_GT(planned("go wtime 60000 winc 1000"), planned("go wtime 60000"));
  EXPECT_GT(planned("go wtime 60000 movestogo 2"), planned("go wtime 60000 movestogo 20"));
  EXPECT_LT(planned("go wtime 60000", 100ms), planned("go wtime 60000"));
  EXPECT_GT(planned("go wtime 600", 10ms), 10ms);
  EXPECT_EQ(planned("go movetime 1000"), 970ms);
  EXPECT_LT(planned("go movetime 1000 wtime 500"), 500ms);
  EXPECT_EQ(planned("go wtime 0 btime 0 movetime 1000"), 970ms);
}

TEST(UciBudget, ThinksLongerWhileTheBestMoveChangesOrTheScoreFalls) {
  const auto planned = [](std::string_view last_move, int64_t last_score) {
    Stability stability;
    for (int depth = 1; depth < 10; ++depth) stability.Note("e2e4", 20);
    stability.Note(last_move, last_score);
    return PlanTime(GoOf("go wtime 60000"), {30ms}, stability.Need());
  };
  const Budget settled = planned("e2e4", 20);
  EXPECT_GT(planned("d2d4", 20).after_depth, 2 * settled.after_depth);
  EXPECT_GT(planned("e2e4", -40).after_depth, 1.5 * settled.after_depth);
  EXPECT_LT(planned("e2e4", 90).after_depth, settled.after_depth);
  EXPECT_EQ(planned("d2d4", -32760).searched, settled.searched);
}

TEST(UciBudget, OneCallThatIsHeldUpCostsTheSearchLittle) {
  const Go go = GoOf("go wtime 60000");
  const Budget held_up = PlanTime(go, {30ms, UsualRoundTrip(1ms, 2s), 2s});
  EXPECT_GT(held_up.on_server - 2s, 0.9 * PlanTime(go, {30ms, 1ms}).on_server);
}

TEST(UciStrength, MixesTheTwoNearestLevels) {
  const auto mean_skill = [](int64_t elo) {
    double sum = 0;
    for (uint64_t lot = 0; lot < 1000; ++lot) sum += static_cast<double>(SkillAt(elo, lot));
    return sum / 1000;
  };
  for (const Rating& rating : kRatings) EXPECT_EQ(mean_skill(rating.elo), rating.skill);
  EXPECT_NEAR(mean_skill((3 * kRatings[0].elo + kRatings[1].elo) / 4), kRatings[0].skill + 0.25,
              0.05);
}

}  // namespace
}  // namespace cutnode::client::uci
