// What Othello tells the search, against plain minimax over the rules.
#include <gtest/gtest.h>

#include <cmath>

#include "games/othello/endgame/stability.h"
#include "games/othello/game.h"
#include "samples.h"
#include "tests/search/oracle.h"

namespace cutnode::othello {
namespace {

TEST(OthelloKnowledge, TheKernelAnswersEveryTestTruly) {
  const Rules rules;
  Oracle oracle(rules);
  Dice dice(2);
  for (int round = 0; round < 1500; ++round) {
    const Position position = SomePosition(round % (Othello::kMaxLastMovesHeight + 1), dice);
    if (position.empty > Othello::kMaxLastMovesHeight) continue;
    const Value truth = oracle.ValueOf(position);
    for (const Value gamma : {truth - 1, truth, truth + 1, dice.Between(-80, 80)}) {
      for (const Path path : Paths()) {
        const Value answer = Othello(path).SolveLastMoves(position, gamma);
        ASSERT_TRUE(truth >= gamma ? answer >= gamma && answer <= truth
                                   : answer < gamma && answer >= truth)
            << BoardText(position) << " is worth " << truth << ", and gave " << answer << " at "
            << gamma;
      }
    }
  }
}

// Even if either side could put a disc anywhere, at any time.
TEST(OthelloKnowledge, StableDiscsAreNeverTurned) {
  Dice dice(3);
  int found = 0;
  for (int round = 0; round < 5000; ++round) {
    Board board = SomePosition(static_cast<int>(dice.Between(1, 24)), dice).board;
    const Bits stable = StableDiscs<PortablePath>(board, Count(board.empty()));
    ASSERT_EQ(stable & ~board.own, 0);
    ASSERT_EQ(board.own & kCorners & ~stable, 0);
    found += Count(stable & ~kCorners);
    while (board.empty() != 0) {
      const int square = static_cast<int>(dice.Between(0, kSquares - 1));
      if ((board.empty() & BitOf(square)) == 0) continue;
      if (dice.OneIn(2)) board = board.Passed();
      ASSERT_EQ(Flips(board, square) & stable, 0);
      board = board.After(square, Flips(board, square));
    }
  }
  EXPECT_GT(found, 10000);
}

TEST(OthelloKnowledge, TheShallowSearchIsMinimaxOverTheEvaluation) {
  Dice dice(4);
  for (int round = 0; round < 300; ++round) {
    const Position position = SomePosition(static_cast<int>(dice.Between(0, 60)), dice);
    const int depth = static_cast<int>(dice.Between(0, position.empty < 12 ? 5 : 3));
    const Value truth = ValueAtDepth(Othello(Path::kPortable), position, depth);
    for (const Path path : Paths()) {
      ASSERT_EQ(Othello(path).Estimate(position, depth), truth) << BoardText(position);
    }
  }
}

TEST(OthelloKnowledge, TheEvaluationIsTheSameFromEverySide) {
  const Othello game;
  Dice dice(5);
  for (int round = 0; round < 300; ++round) {
    const Position position = SomePosition(static_cast<int>(dice.Between(1, 60)), dice);
    for (int symmetry = 1; symmetry < kSymmetries; ++symmetry) {
      Board image{};
      for (int square = 0; square < kSquares; ++square) {
        image.own |= (position.board.own >> square & 1) << Reflect(square, symmetry);
        image.theirs |= (position.board.theirs >> square & 1) << Reflect(square, symmetry);
      }
      ASSERT_EQ(game.Evaluate(Position::Of(image, Opponent(position.mover))),
                game.Evaluate(position));
    }
  }
}

// A change of the patterns without new weights would leave every answer right, and slow.
TEST(OthelloKnowledge, TheWeightsExplainMostOfTheScore) {
  const Othello game;
  const Rules rules;
  Oracle oracle(rules);
  Dice dice(6);
  double errors = 0;
  double scores = 0;
  for (int round = 0; round < 100; ++round) {
    const Position position = PlayedPosition(7 + round % 2, dice);
    const auto score = static_cast<double>(oracle.ValueOf(position));
    errors += std::pow(static_cast<double>(game.Evaluate(position)) / kDisc - score, 2);
    scores += score * score;
  }
  EXPECT_LT(errors, scores / 4);
}

}  // namespace
}  // namespace cutnode::othello
