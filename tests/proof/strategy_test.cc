#include "proof/checker/strategy.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "../games/connect4/grid.h"
#include "proving.h"
#include "sketch.h"

namespace cutnode::proof {
namespace {

absl::StatusOr<Advice> AdviceAfter(const std::string& file, const std::string& moves) {
  return Verify(file, moves).value().advice.value();
}

std::string MoveOrError(const std::string& file, const std::string& moves) {
  const absl::StatusOr<Advice> advice = AdviceAfter(file, moves);
  return advice.ok() ? advice->move : advice.status().ToString();
}

TEST(Strategy, KeepsEachSidesBoundInRandomTrees) {
  Dice dice(1);
  const std::unique_ptr<Engine> engine = NewEngine();
  for (int round = 0; round < 200; ++round) {
    const RandomTree tree(30, dice);
    const std::string file = TryProof(*engine, {.source = tree.Flat()}).value().file;
    const Side side = dice.Pick({Side::kMax, Side::kMin});
    std::string moves;
    RandomTree::Place place = tree.Root();
    while (tree.Width(place) > 0) {
      const size_t move = place.side == side ? std::stoul(AdviceAfter(file, moves).value().move)
                                             : dice.Between(1, tree.Width(place)) - 1;
      place = tree.Child(place, move);
      moves += std::to_string(move) + ",";
    }
    const Value gain = tree.Minimax(place) - tree.Minimax(tree.Root());
    ASSERT_GE(side == Side::kMax ? gain : -gain, 0) << moves;
  }
}

// Plays one side by the proof against random moves. Returns how often any move would have done.
int ExpectBoundKept(const connect4::Grid& grid, const std::vector<Move>& opening,
                    const Built& built, Dice& dice) {
  int free_moves = 0;
  connect4::Grid::State state = connect4::After(grid, opening);
  const Side side = dice.Pick({Side::kMax, Side::kMin});
  const auto seen = [&](Value value) { return grid.Mover(state) == side ? value : -value; };
  const Value promised = seen(built.claim.lower);
  std::string moves;
  while (!grid.Outcome(state)) {
    Move move = dice.Pick(grid.LegalMoves(state));
    if (grid.Mover(state) == side) {
      const Advice advice = AdviceAfter(built.file, moves).value();
      free_moves += static_cast<int>(advice.any_move);
      if (!advice.any_move) move = std::stoul(advice.move) - 1;
    }
    state = grid.Play(state, move);
    moves += std::to_string(move + 1);
  }
  EXPECT_GE(seen(*grid.Outcome(state)), promised) << connect4::TextOf(opening) << " " << moves;
  return free_moves;
}

TEST(Strategy, PlaysConnectFourToTheEnd) {
  Dice dice(2);
  const std::unique_ptr<Engine> engine = NewEngine();
  const connect4::Grid grid({7, 6});
  int free_moves = 0;
  for (int round = 0; round < 60; ++round) {
    const std::vector<Move> opening = grid.MovesUntil(static_cast<int>(dice.Between(10, 15)), dice);
    const std::string text = connect4::TextOf(opening);
    const Built built = TryProof(*engine, {"connect4", text}).value();
    free_moves += ExpectBoundKept(grid, opening, built, dice);
  }
  EXPECT_GT(free_moves, 0);
}

TEST(Strategy, PlaysThroughMirrorImages) {
  Dice dice(3);
  const Built built = TryProof(*NewEngine(), {"connect4:4x4", ""}).value();
  for (int round = 0; round < 100; ++round)
    ExpectBoundKept(connect4::Grid({4, 4}), {}, built, dice);

  const std::string won =
      Sketch("connect4", "4455", {.lower = 18}, "0(2~(0))", Version::kWithLemmas);
  EXPECT_EQ(MoveOrError(won, "3,2"), "6");
  EXPECT_EQ(MoveOrError(won, "3,6"), "2");
}

TEST(Strategy, SaysWhyItHasNoMove) {
  const std::string_view tree = "[[[3,1],[5]],[[2],[9]]]";
  const std::string both = Sketch("tree", tree, {3, 3}, "0(0(0(0 1) 1(0)) 1(0(0)))");
  EXPECT_EQ(MoveOrError(both, ""), "0");
  EXPECT_EQ(MoveOrError(both, "1"), "0");
  EXPECT_EQ(MoveOrError(both, "1,0"),
            "NOT_FOUND: Max left its strategy at move 1, where that plays 0");
  EXPECT_EQ(MoveOrError(both, "0 1 0"), "INVALID_ARGUMENT: the game is over");
  EXPECT_THAT(MoveOrError(both, "0.1.0.0"), testing::HasSubstr("move 4: the game is already over"));
  EXPECT_THAT(MoveOrError(both, "01"), testing::HasSubstr("move 1: \"01\" is not a move here"));
  EXPECT_EQ(MoveOrError(Sketch("tree", tree, {.lower = 3}, "0(0(0(0) 1(0)))"), "0"),
            "NOT_FOUND: Min is to move, and the proof is Max's strategy");
}

TEST(Strategy, ReadsNamesThatHoldSeparators) {
  const std::string_view tree =
      R"([{"name":"a","children":[1,9]},{"name":"a, b","children":[9,{"name":"é","value":0}]}])";
  const std::string file = TryProof(*NewEngine(), {"tree", tree}).value().file;
  EXPECT_EQ(MoveOrError(file, " a, "), "0");
  EXPECT_EQ(MoveOrError(file, "a, b"), "é");
}

}  // namespace
}  // namespace cutnode::proof
