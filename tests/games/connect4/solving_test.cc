// Searches of Connect Four against minimax on the array, and against the public suites.
#include <gtest/gtest.h>

#include <fstream>
#include <memory>
#include <string>
#include <vector>

#include "games/connect4/game.h"
#include "grid.h"
#include "suites.h"
#include "tests/search/oracle.h"
#include "tests/search/requests.h"
#include "tests/search/run_job.h"

namespace cutnode::connect4 {
namespace {

Findings<Move> Solve(Engine& engine, Size size, const std::vector<Move>& moves,
                     const Trial& trial = {}) {
  return Numbered(MustSearch(engine, NameOf(size), TextOf(moves), trial), 1);
}

class Connect4Endings : public testing::TestWithParam<Size> {
 protected:
  const Grid grid_{GetParam()};
  Dice dice_{5};
};

INSTANTIATE_TEST_SUITE_P(Sizes, Connect4Endings, testing::ValuesIn(kSizes), [](const auto& test) {
  return fmt::format("{}x{}", test.param.width, test.param.height);
});

// The oracle's work on one ending serves many positions that follow from it.
TEST_P(Connect4Endings, AgreeWithMinimax) {
  const std::unique_ptr<Engine> engines[] = {NewEngine(kMostThreads, kTinyTableBytes),
                                             NewEngine(4)};
  int searched = 0;
  for (const int empty : {14, 13, 12, 11, 11, 10, 10, 10, 9, 9, 9}) {
    Oracle oracle(grid_);
    const std::vector<Move> opening = grid_.MovesUntil(empty, dice_);
    for (int round = 0; round < 30; ++round) {
      std::vector<Move> moves = opening;
      Grid::State state = After(grid_, moves);
      while (!grid_.Outcome(state) && !dice_.OneIn(3)) {
        moves.push_back(dice_.Pick(grid_.LegalMoves(state)));
        state = grid_.Play(state, moves.back());
      }
      const Value truth = oracle.ValueOf(state);
      Trial trial = RandomTrial(truth, dice_.OneIn(3) ? kMostThreads : 1, dice_);
      if (dice_.OneIn(2)) Restrict(trial.options, truth, dice_);
      const Findings<Move> found = Solve(*engines[round % 2], GetParam(), moves, trial);
      ASSERT_TRUE(oracle.Accepts(state, trial.options, found))
          << TextOf(moves) << "; " << Describe(trial);
      searched += static_cast<int>(found.counters.probes > 0);
    }
  }
  EXPECT_GT(searched, 30) << "nearly every position was decided at a glance";
}

TEST(Connect4Solving, TheValueAtAFixedDepthIsThatOfMinimax) {
  const std::unique_ptr<Engine> engine = NewEngine(4);
  int compared = 0;
  ForEachSize([&]<class B>(Size size) {
    const Connect4<B> game(size);
    const Grid grid(size);
    Dice dice(6);
    for (int round = 0; round < 15; ++round) {
      const auto moves = grid.MovesUntil(static_cast<int>(dice.Between(8, grid.area())), dice);
      Trial trial = RandomTrial(0, 4, dice);
      trial.options.limits.depth = static_cast<int>(dice.Between(1, size.width > 7 ? 3 : 5));
      const Findings<Move> found = Solve(*engine, size, moves, trial);
      if (found.bounds.exact()) continue;
      ++compared;
      ASSERT_EQ(found.estimate * game.kEvaluationScale,
                ValueAtDepth(game, After(game, moves), *trial.options.limits.depth))
          << NameOf(size) << " " << TextOf(moves) << "; " << Describe(trial);
    }
  });
  EXPECT_GT(compared, 50);
}

// Each search starts further down the line, where the earlier ones have left their entries.
TEST(Connect4Solving, TheDistanceToAWinDoesNotDependOnTheRootThatStoredIt) {
  const std::unique_ptr<Engine> engine = NewEngine();
  const Size size{6, 4};
  const Findings<Move> whole = Solve(*engine, size, {});
  ASSERT_NE(whole.value, 0);
  std::vector<Move> moves;
  for (const Move move : whole.line) {
    moves.push_back(move);
    const Findings<Move> rest = Solve(*engine, size, moves);
    EXPECT_EQ(rest.bounds, Bounds::Exactly(moves.size() % 2 == 0 ? whole.value : -whole.value));
    EXPECT_EQ(moves.size() + rest.line.size(), whole.line.size());
  }
  EXPECT_EQ(Grid(size).Outcome(After(Grid(size), moves)), -std::abs(whole.value));
}

// These are deep enough for the table and for splits at their usual size.
TEST(Connect4Solving, MatchesThePublicSuites) {
  const std::unique_ptr<Engine> engine = NewEngine(4);
  Dice dice(7);
  for (const auto& [name, count] : {std::pair{"Test_L3_R1", 1000}, {"Test_L2_R1", 300}}) {
    std::ifstream file = OpenSuite(name);
    if (!file.is_open()) GTEST_SKIP() << "CUTNODE_SUITES is not set";
    for (int number = 0; number < count; ++number) {
      std::string moves;
      Value score = 0;
      ASSERT_TRUE(file >> moves >> score);
      Trial trial = RandomTrial(score, 4, dice);
      trial.options.split_everywhere = false;
      ASSERT_EQ(MustSearch(*engine, "connect4", moves, trial).findings.bounds,
                Bounds::Exactly(score))
          << moves << "; " << Describe(trial);
    }
  }
}

TEST(Connect4Solving, TheVectorAndPortablePathsSearchTheSameTree) {
  if (FastestPath() == Path::kPortable) GTEST_SKIP() << "this processor has no vector path";
  const std::unique_ptr<Table> table = Table::Create(kRoomyTableBytes).value();
  Pool pool(1);
  const StopSignal stop;
  Dice dice(8);
  ForEachSize([&]<class B>(Size size) {
    for (int round = 0; round < 20; ++round) {
      const std::vector<Move> moves = Grid(size).MovesUntil(16 + round / 4, dice);
      const auto solve = [&](Path path) {
        const Connect4<B> game(size, path);
        const Findings<Move> found =
            RunJob(game, After(game, moves), {*table, pool, kAlgorithms[0], {.cold = true}, stop});
        return std::tuple(found.value, found.line, found.counters.nodes);
      };
      ASSERT_EQ(solve(Path::kVector), solve(Path::kPortable))
          << NameOf(size) << " " << TextOf(moves);
    }
  });
}

}  // namespace
}  // namespace cutnode::connect4
