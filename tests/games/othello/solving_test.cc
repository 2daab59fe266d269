// Searches of Othello against minimax, and against a plain alpha-beta where that is too slow.
#include <gtest/gtest.h>

#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include "games/othello/game.h"
#include "samples.h"
#include "tests/search/oracle.h"
#include "tests/search/requests.h"
#include "tests/search/run_job.h"

namespace cutnode::othello {
namespace {

Findings<Move> Solve(Engine& engine, const Position& position, const Trial& trial = {}) {
  SearchResult result = MustSearch(engine, "othello", BoardText(position), trial);
  std::vector<Move> line;
  line.reserve(result.findings.line.size());
  for (const std::string& name : result.findings.line) line.push_back(ReadMove(name).value());
  return std::move(result.findings).WithLine(std::move(line));
}

struct LabelledRules : Rules {
  static std::string Label(const Position& position) {
    return {reinterpret_cast<const char*>(&position.board), sizeof position.board};
  }
};

TEST(OthelloSolving, EndingsAgreeWithMinimax) {
  const std::unique_ptr<Engine> engines[] = {NewEngine(kMostThreads, kTinyTableBytes),
                                             NewEngine(4)};
  const LabelledRules rules;
  Dice dice(7);
  int passes = 0;
  for (const int empty : {11, 10, 9, 9, 9, 8, 8, 8, 8, 7, 7, 7, 5, 3}) {
    Oracle oracle(rules);  // Its work on one ending serves the positions that follow from it.
    const Position start = SomePosition(empty, dice);
    for (int round = 0; round < 30; ++round) {
      Position position = start;
      while (!Rules::Outcome(position) && !dice.OneIn(2)) {
        position = Rules::Play(position, dice.Pick(Rules::LegalMoves(position)));
      }
      const Value truth = oracle.ValueOf(position);
      Trial trial = RandomTrial(truth, dice.OneIn(3) ? kMostThreads : 1, dice);
      if (dice.OneIn(4)) trial.algorithm = dice.Pick(kAlgorithms).name;
      if (dice.OneIn(2)) Restrict(trial.options, truth, dice);
      const Findings<Move> found = Solve(*engines[round % 2], position, trial);
      ASSERT_TRUE(oracle.Accepts(position, trial.options, found))
          << BoardText(position) << "; " << Describe(trial);
      passes += static_cast<int>(std::ranges::count(found.line, kPass));
    }
  }
  EXPECT_GT(passes, 30);
}

TEST(OthelloSolving, TheValueAtAFixedDepthIsThatOfMinimax) {
  const std::unique_ptr<Engine> engine = NewEngine(4);
  const Othello game;
  Dice dice(8);
  for (int round = 0; round < 60; ++round) {
    const Position position = PlayedPosition(static_cast<int>(dice.Between(8, 60)), dice);
    Trial trial = RandomTrial(0, 4, dice);
    const int depth = static_cast<int>(dice.Between(1, position.empty < 14 ? 6 : 4));
    trial.options.limits.depth = depth;
    ASSERT_EQ(Solve(*engine, position, trial).estimate * kDisc, ValueAtDepth(game, position, depth))
        << BoardText(position) << "; " << Describe(trial);
  }
}

// The same game with no selective solve, or with one whose every forecast is a lie.
struct WithoutPasses : Othello {
  static int SelectivePasses(const State& /*state*/) { return 0; }
};

struct Misled : Othello {
  static int SelectivePasses(const State& /*state*/) { return 2; }
  std::optional<Value> ProbCut(const State& state, Value gamma, int pass) const {
    switch ((KeyOf(state).check + pass) % 3) {
      case 0:
        return kAllScores.upper;
      case 1:
        return std::min(kAllScores.lower, gamma - 1);
      default:
        return std::nullopt;
    }
  }
};

TEST(OthelloSolving, ASelectivePassNeverNarrowsTheBounds) {
  const std::unique_ptr<Table> table = Table::Create(kRoomyTableBytes).value();
  Pool pool(4);
  const StopSignal stop;
  Dice dice(9);
  int misled = 0;
  for (int round = 0; round < 40; ++round) {
    const Position position = PlayedPosition(Othello::kMinProbCutHeight + 1 + round % 2, dice);
    const Value truth =
        RunJob(WithoutPasses(), position, {*table, pool, kAlgorithms[0], {.cold = true}, stop})
            .value;
    const auto check = [&](const Findings<Move>& found) {
      EXPECT_EQ(found.bounds.Clamp(truth), truth) << BoardText(position);
      for (const ProbeRecord& probe : found.probes) {
        if (probe.depth != 0) continue;
        EXPECT_TRUE(probe.value >= probe.gamma ? truth >= probe.value : truth <= probe.value);
      }
      misled += static_cast<int>(found.depth == position.empty && found.value != truth);
    };
    // Each finds in the table what the ones before it left.
    for (const uint64_t nodes : {uint64_t{100}, uint64_t{1000}, UINT64_MAX}) {
      const SearchOptions options{.limits = {.nodes = nodes}, .threads = 1 + round % 4};
      const Findings<Move> found =
          RunJob(Misled(), position, {*table, pool, kAlgorithms[0], options, stop}, check);
      check(found);
      EXPECT_TRUE(found.bounds.exact() || nodes != UINT64_MAX);
    }
  }
  EXPECT_GT(misled, 40) << "the selective passes were seldom wrong, so this showed little";
}

// Deep enough for every tier. The classic search uses none of them.
TEST(OthelloSolving, EveryTierAgreesWithClassicAlphaBeta) {
  const std::unique_ptr<Engine> engines[] = {NewEngine(4, kTinyTableBytes), NewEngine(4)};
  Dice dice(10);
  for (int round = 0; round < 16; ++round) {
    const Position position = SomePosition(12 + round % 3 + round / 14, dice);
    const Value truth = Solve(*engines[0], position, {.algorithm = "alphabeta"}).value;
    for (const auto& engine : engines) {
      const Trial trial = RandomTrial(truth, 4, dice);
      const Findings<Move> found = Solve(*engine, position, trial);
      ASSERT_EQ(found.bounds, Bounds::Exactly(truth))
          << BoardText(position) << "; " << Describe(trial);
      Position end = position;
      for (const Move move : found.line) end = Rules::Play(end, move);
      ASSERT_EQ(Rules::Outcome(end), end.mover == position.mover ? truth : -truth);
    }
  }
}

TEST(OthelloSolving, EveryPathSearchesTheSameTree) {
  const std::unique_ptr<Table> table = Table::Create(kRoomyTableBytes).value();
  Pool pool(1);
  const StopSignal stop;
  Dice dice(11);
  for (const int empty : {8, 12, 14, 16, 17, 24, 40}) {
    const Position position = PlayedPosition(empty, dice);
    const SearchOptions options{.limits = {.nodes = 50'000}, .cold = true};
    const auto solve = [&](Path path) {
      const Findings<Move> found =
          RunJob(Othello(path), position, {*table, pool, kAlgorithms[0], options, stop});
      return std::tuple(found.estimate, found.line, found.counters.nodes, found.counters.leaves);
    };
    const auto portable = solve(Path::kPortable);
    for (const Path path : Paths()) EXPECT_EQ(solve(path), portable) << BoardText(position);
  }
}

}  // namespace
}  // namespace cutnode::othello
