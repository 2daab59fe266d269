#include "games/connect4/rules.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <fstream>
#include <string>
#include <vector>

#include "games/connect4/game.h"
#include "grid.h"
#include "suites.h"

namespace cutnode::connect4 {
namespace {

template <class G>
uint64_t Perft(const G& game, const typename G::State& state, int depth) {
  if (depth == 0) return 1;
  uint64_t count = 0;
  for (const Move move : game.LegalMoves(state)) {
    count += depth == 1 ? 1 : Perft(game, game.Play(state, move), depth - 1);
  }
  return count;
}

TEST(Connect4Rules, PerftMatchesThePublishedFigures) {
  std::ifstream file = OpenSuite("perft_7x6.tsv");
  if (!file.is_open()) GTEST_SKIP() << "CUTNODE_SUITES is not set";
  std::string heading;
  std::getline(file, heading);
  const Rules<SmallBoard> small({7, 6});
  const Rules<LargeBoard> large({7, 6});
  for (int depth = 0; depth <= 8; ++depth) {
    int listed_depth = 0;
    uint64_t count = 0;
    ASSERT_TRUE(file >> listed_depth >> count && listed_depth == depth);
    EXPECT_EQ(Perft(small, small.Start(), depth), count);
    EXPECT_EQ(Perft(large, large.Start(), depth), count);
  }
}

TEST(Connect4Rules, PerftMatchesTheArray) {
  ForEachSize([]<class B>(Size size) {
    const Grid grid(size);
    const Rules<B> rules(size);
    Dice dice(1);
    for (const int empty : {grid.area(), grid.area() / 2, 12, 4}) {
      const std::vector<Move> moves = grid.MovesUntil(empty, dice);
      const int depth = size.width > 8 ? 3 : 5;
      EXPECT_EQ(Perft(rules, After(rules, moves), depth), Perft(grid, After(grid, moves), depth))
          << NameOf(size) << " " << TextOf(moves);
    }
  });
}

// Plays on at random from `moves` to the end.
template <class G>
testing::AssertionResult PlaysLikeTheArray(const G& game, const Grid& grid, std::vector<Move> moves,
                                           Dice& dice) {
  auto state = After(game, moves);
  Grid::State expected = After(grid, moves);
  while (game.Outcome(state) == grid.Outcome(expected) &&
         game.Mover(state) == grid.Mover(expected) &&
         std::ranges::equal(game.LegalMoves(state), grid.LegalMoves(expected))) {
    if (grid.Outcome(expected)) return testing::AssertionSuccess();
    moves.push_back(dice.Pick(grid.LegalMoves(expected)));
    state = game.Play(state, moves.back());
    expected = grid.Play(expected, moves.back());
  }
  return testing::AssertionFailure() << "they differ after " << TextOf(moves);
}

TEST(Connect4Rules, RandomGamesGoAsOnTheArray) {
  ForEachSize([]<class B>(Size size) {
    const Grid grid(size);
    Dice dice(2);
    for (int opening = 0; opening < 20; ++opening) {
      const auto moves = grid.MovesUntil(static_cast<int>(dice.Between(2, grid.area())), dice);
      for (int ending = 0; ending < 10; ++ending) {
        ASSERT_TRUE(PlaysLikeTheArray(Rules<B>(size), grid, moves, dice)) << NameOf(size);
        ASSERT_TRUE(PlaysLikeTheArray(Connect4<B>(size), grid, moves, dice)) << NameOf(size);
      }
    }
  });
}

}  // namespace
}  // namespace cutnode::connect4
