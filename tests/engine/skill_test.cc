// Levels of skill, outcomes and reviews, against plain minimax.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "specimens.h"

namespace cutnode {
namespace {

Value BestValue(const Specimen& specimen) {
  return std::ranges::max(specimen.options, {}, &Specimen::Option::value).value;
}

Findings<std::string> AtLevel(Engine& engine, PositionRequest position, int skill, uint64_t seed) {
  return engine
      .Search({.position = std::move(position), .selection = {.skill = skill, .seed = seed}}, {})
      .value()
      .findings;
}

TEST(Skill, TheSeedAloneDecidesTheMoveAndTheBoundsStayTrue) {
  const std::unique_ptr<Engine> warm = NewEngine(4);
  for (int seed = 1; seed <= 200; ++seed) {
    Dice dice(seed);
    const Specimen specimen = RandomSpecimen(dice);
    const int skill = static_cast<int>(dice.Between(1, kFullSkill));
    const auto first = AtLevel(*NewEngine(1, kTinyTableBytes), specimen.Request(), skill, seed);
    ASSERT_TRUE(
        warm->Search({.position = specimen.Request(), .selection = {.all = true}}, {}).ok());
    EXPECT_EQ(AtLevel(*warm, specimen.Request(), skill, seed).line.front(), first.line.front())
        << seed;
    const Value truth = specimen.sign * BestValue(specimen);
    EXPECT_EQ(first.bounds.Clamp(truth), truth) << seed;
    if (skill == kFullSkill) {
      EXPECT_EQ(specimen.Of(first.line.front()).value, BestValue(specimen)) << seed;
    }
  }
}

TEST(Skill, ALevelThatSpendsAllItsNodesRepeatsToo) {
  const std::unique_ptr<Engine> engine = NewEngine(4);
  const PositionRequest position{"generated", "model=incremental,width=40,depth=30"};
  const auto first = AtLevel(*engine, position, 6, 1);
  const auto again = AtLevel(*engine, position, 6, 1);
  EXPECT_EQ(first.stop_reason, StopReason::kNodes);
  EXPECT_EQ(again.line, first.line);
  EXPECT_EQ(again.counters.leaves, first.counters.leaves);
}

TEST(Skill, LowerLevelsErrMoreOften) {
  const std::unique_ptr<Engine> engine = NewEngine();
  const auto misses = [&](int skill) {
    int count = 0;
    for (int seed = 0; seed < 60; ++seed) {
      count +=
          static_cast<int>(AtLevel(*engine, {"connect4", "121212"}, skill, seed).line[0] != "1");
    }
    return count;
  };
  EXPECT_GT(misses(1), 30);
  EXPECT_THAT(misses(3), testing::AllOf(testing::Gt(0), testing::Lt(30)));
  EXPECT_EQ(misses(6), 0);
}

TEST(Skill, AtFullStrengthSeedsSpreadOverTheBestMoves) {
  const std::unique_ptr<Engine> engine = NewEngine();
  std::set<std::string> moves;
  for (int seed = 1; seed < 30; ++seed) {
    moves.insert(AtLevel(*engine, {"tree", "[5,[5,6],4,[7,5],[9,1]]"}, 0, seed).line.front());
  }
  EXPECT_THAT(moves, testing::ElementsAre("0", "1", "3"));
}

TEST(Outcomes, AWinTakesAsManyMovesAsItsLine) {
  const std::unique_ptr<Engine> engine = NewEngine();
  int wins = 0;
  for (int seed = 0; seed < 200; ++seed) {
    Dice dice(seed);
    const std::string text = RandomColumns(dice, dice.Between(6, 14));
    const SearchResult result = MustSearch(*engine, "connect4:5x4", text);
    const Outcome& outcome = result.outcome;
    EXPECT_TRUE(outcome.proven);
    ASSERT_EQ(outcome.kind == Outcome::Kind::kDraw, result.findings.value == 0) << text;
    if (outcome.kind != Outcome::Kind::kWin) continue;
    ++wins;
    const size_t plies = result.findings.line.size();
    EXPECT_EQ(outcome.plies, plies) << text;
    EXPECT_EQ(outcome.side, (text.size() + plies) % 2 == 1 ? "X" : "O") << text;
  }
  EXPECT_GT(wins, 50);
}

TEST(Reviews, AgreeWithMinimax) {
  const std::unique_ptr<Engine> engine = NewEngine(2);
  std::set<Mark> marks;
  for (int seed = 0; seed < 300; ++seed) {
    Dice dice(seed);
    const Specimen specimen = RandomSpecimen(dice);
    const Specimen::Option played = dice.Pick(specimen.options);
    const MoveReview review =
        engine->Review(*Engine::OpenGame(specimen.Request({played.move})).value(), {}, SIZE_MAX, {})
            .value();
    const Value best = BestValue(specimen);
    SCOPED_TRACE(specimen.text + " then " + played.move);
    EXPECT_TRUE(review.proven);
    EXPECT_EQ(review.played.findings.value, specimen.sign * played.value);
    EXPECT_EQ(review.loss, best - played.value);
    EXPECT_EQ(specimen.Of(review.result.findings.line.front()).value, best);
    EXPECT_EQ(review.result.findings.line.front() == played.move, played.value == best);
    EXPECT_EQ(review.mark == Mark::kNone, played.value == best);
    const bool throws_away = (best > 0) != (played.value > 0) || (best < 0) != (played.value < 0);
    EXPECT_EQ(review.mark == Mark::kBlunder, throws_away && specimen.game.starts_with("connect4"));
    marks.insert(review.mark);
  }
  EXPECT_EQ(marks.size(), 4);
}

}  // namespace
}  // namespace cutnode
