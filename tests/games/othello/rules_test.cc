// The bitboard rules against published counts, and against a walk over the cells.
#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <set>

#include "games/othello/game.h"
#include "samples.h"

namespace cutnode::othello {
namespace {

Bits FlipsByWalking(Board board, int square) {
  Bits flips = 0;
  for (int direction = 0; direction < 9; ++direction) {
    const auto cell = [&](int distance) {
      const int column = square % 8 + distance * (direction % 3 - 1);
      const int row = square / 8 + distance * (direction / 3 - 1);
      return column >= 0 && column < 8 && row >= 0 && row < 8 ? BitOf(8 * row + column) : 0;
    };
    Bits run = 0;
    int distance = 1;
    for (; (cell(distance) & board.theirs) != 0; ++distance) run |= cell(distance);
    if ((cell(distance) & board.own) != 0) flips |= run;
  }
  return flips;
}

// A pass is a ply, and a finished game is one leaf.
uint64_t Perft(const Position& position, int depth) {
  const MoveList moves = Rules::LegalMoves(position);
  if (depth == 1 || std::ranges::empty(moves)) return std::max<size_t>(std::ranges::size(moves), 1);
  uint64_t leaves = 0;
  for (const Move move : moves) leaves += Perft(Rules::Play(position, move), depth - 1);
  return leaves;
}

TEST(OthelloRules, PerftMatchesAartBiksCounts) {
  constexpr std::array<uint64_t, 11> kLeaves = {4,     12,     56,      244,      1396,     8200,
                                                55092, 390216, 3005288, 24571284, 212258800};
#ifdef NDEBUG
  constexpr int kDeepest = 11;
#else
  constexpr int kDeepest = 9;  // The first with passes. A checked build is too slow for more.
#endif
  for (int depth = 1; depth <= kDeepest; ++depth)
    EXPECT_EQ(Perft(kStart, depth), kLeaves[depth - 1]);
}

TEST(OthelloRules, EveryPathTurnsTheDiscsThatAWalkFinds) {
  Dice dice(1);
  for (int round = 0; round < 3000; ++round) {
    const Position position = AnyPosition(static_cast<int>(dice.Between(1, 50)), dice);
    std::set<Move> squares;
    for (Bits rest = position.board.empty(); rest != 0; rest &= rest - 1) {
      const int square = FirstOf(rest);
      const Bits flips = FlipsByWalking(position.board, square);
      if (flips != 0) squares.insert(square);
      for (const Path path : Paths()) {
        ASSERT_EQ(Knowledge::For(path).take(position.board, square).flips, flips)
            << BoardText(position);
      }
    }
    if (Rules::MustPass(position)) squares.insert(kPass);
    const auto as_set = [](const MoveList& list) {
      return std::set<Move>(list.begin(), list.end());
    };
    ASSERT_EQ(as_set(Rules::LegalMoves(position)), squares) << BoardText(position);
    for (const Path path : Paths()) {
      ASSERT_EQ(as_set(Othello(path).OrderedMoves(position)), squares) << BoardText(position);
    }
  }
}

TEST(OthelloRules, EmptySquaresGoToTheWinner) {
  const Bits a1_b1 = 3;
  const Bits h8 = BitOf(63);
  EXPECT_EQ(Rules::Outcome(Position::Of({a1_b1, h8}, Side::kMax)), 62);
  EXPECT_EQ(Rules::Outcome(Position::Of({h8, a1_b1}, Side::kMax)), -62);
  EXPECT_EQ(Rules::Outcome(Position::Of({h8, BitOf(0)}, Side::kMin)), 0);
  EXPECT_EQ(Rules::Outcome(Position::Of({0, 0}, Side::kMin)), 0);
}

}  // namespace
}  // namespace cutnode::othello
