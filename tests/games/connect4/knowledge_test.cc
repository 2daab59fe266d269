// What Connect Four tells the search beyond its rules must be true.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "games/connect4/game.h"
#include "grid.h"
#include "search/tiers.h"
#include "tests/search/oracle.h"

namespace cutnode::connect4 {
namespace {

// Calls `check(game, state, oracle, the same state on the array)` for every unfinished position
// that can follow some late ones.
template <class B, class Check>
void ForEachEnding(Size size, Check check) {
  const Connect4<B> game(size);
  const Grid grid(size);
  Oracle oracle(grid);
  std::set<std::string> seen;
  const auto walk = [&](const auto& self, const auto& state, const Grid::State& cells) -> void {
    if (grid.Outcome(cells) || testing::Test::HasFailure()) return;
    if (!seen.insert(cells.cells).second) return;
    check(game, state, oracle, cells);
    for (const Move move : grid.LegalMoves(cells)) {
      self(self, game.Play(state, move), grid.Play(cells, move));
    }
  };
  Dice dice(3);
  for (int ending = 0; ending < 10; ++ending) {
    const std::vector<Move> moves = grid.MovesUntil(9, dice);
    walk(walk, After(game, moves), After(grid, moves));
  }
}

TEST(Connect4Knowledge, StaticBoundsHoldAndTheFirstMoveAttainsTheLowerOne) {
  ForEachSize([]<class B>(Size size) {
    ForEachEnding<B>(size, [&](const auto& game, const auto& state, auto& oracle, auto& cells) {
      const Bounds bounds = game.StaticBounds(state);
      const auto moves = MovesInOrder(game, state);
      ASSERT_TRUE(std::ranges::is_permutation(moves, game.LegalMoves(state))) << cells.cells;
      EXPECT_GE(bounds.upper, oracle.ValueOf(cells)) << NameOf(size) << " " << cells.cells;
      EXPECT_LE(bounds.lower, oracle.ValueOf(cells, *moves.begin()))
          << NameOf(size) << " " << cells.cells;
      EXPECT_LT(std::abs(game.Evaluate(state)), game.kEvaluationScale) << cells.cells;
    });
  });
}

TEST(Connect4Knowledge, EqualKeysHaveEqualValuesAtEveryDepth) {
  int merged = 0;
  ForEachSize([&]<class B>(Size size) {
    std::map<std::pair<uint64_t, uint64_t>, std::tuple<Value, Value, int>> by_key;
    ForEachEnding<B>(size, [&](const auto& game, const auto& state, auto& oracle, auto& cells) {
      const Key key = game.KeyOf(state);
      const std::tuple facts(oracle.ValueOf(cells), Estimate(game, state), game.Height(state));
      const auto [entry, is_new] = by_key.try_emplace({key.index, key.check}, facts);
      merged += static_cast<int>(!is_new);
      EXPECT_EQ(entry->second, facts) << NameOf(size) << " " << cells.cells;
    });
  });
  EXPECT_GT(merged, 0);
}

// Otherwise the value at a fixed depth would depend on which of the two a thread met first.
TEST(Connect4Knowledge, AMirrorImageHasTheSameKeyAndEstimate) {
  ForEachSize([]<class B>(Size size) {
    const Connect4<B> game(size);
    const Grid grid(size);
    Dice dice(4);
    for (int round = 0; round < 10'000 / grid.area(); ++round) {
      const std::vector<Move> moves = grid.MovesUntil(grid.area() / 5, dice);
      auto state = game.Start();
      auto image = game.Start();
      for (const Move move : moves) {
        state = game.Play(state, move);
        image = game.Play(image, size.width - 1 - move);
        ASSERT_EQ(game.KeyOf(state), game.KeyOf(image)) << NameOf(size) << " " << TextOf(moves);
        ASSERT_EQ(Estimate(game, state), Estimate(game, image))
            << NameOf(size) << " " << TextOf(moves).substr(0, grid.area() - game.Height(state));
      }
    }
  });
}

TEST(Connect4Knowledge, EachSizeHasItsOwnIdentity) {
  std::set<uint64_t> identities;
  ForEachSize([&]<class B>(Size size) { identities.insert(Connect4<B>(size).Identity().check); });
  identities.insert(Connect4<SmallBoard>({4, 5}).Identity().check);
  EXPECT_EQ(identities.size(), kSizes.size() + 1);
}

}  // namespace
}  // namespace cutnode::connect4
