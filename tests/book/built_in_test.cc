// The 7x6 book, which the server trusts without a look.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <utility>
#include <vector>

#include "../games/connect4/suites.h"
#include "book/library.h"
#include "games/connect4/game.h"

namespace cutnode::connect4 {
namespace {

#ifdef NDEBUG
constexpr int kWalkedPlies = 10;
#else
constexpr int kWalkedPlies = 7;
#endif

using Tally = std::array<int64_t, 3>;  // Won, drawn and lost, for the first player.

// Of all distinct positions, by their number of stones. Each must follow from its moves.
std::vector<Tally> OutcomesIn(const book::File& file) {
  const Connect4<SmallBoard> game(Size{});
  using State = Connect4<SmallBoard>::State;
  const auto value_of = [&](const State& state) -> Value {
    if (const std::optional<Value> outcome = game.Outcome(state)) return *outcome;
    const book::Range range = file.Find(game.BookKey(state)).value();
    EXPECT_TRUE(range.exact());
    return range.lower;
  };
  const auto stones = [](const State& state) { return std::pair(state.own, state.all); };
  std::vector<Tally> tallies;
  std::vector<State> level = {game.Start()};
  for (int ply = 0; ply <= kWalkedPlies; ++ply) {
    Tally& tally = tallies.emplace_back();
    std::vector<State> next;
    for (const State& state : level) {
      const Value value = value_of(state);
      ++tally[value == 0 ? 1 : (value > 0) == (ply % 2 == 0) ? 0 : 2];
      if (ply == kWalkedPlies || game.Outcome(state)) continue;
      Value best = -kInfinity;
      for (const Move move : game.LegalMoves(state)) {
        best = std::max(best, -value_of(next.emplace_back(game.Play(state, move))));
      }
      EXPECT_EQ(best, value);
    }
    std::ranges::sort(next, {}, stones);
    next.erase(std::ranges::unique(next, {}, stones).begin(), next.end());
    level = std::move(next);
  }
  return tallies;
}

TEST(BuiltInBook, IsSoundAndHasThePublishedOutcomes) {
  EXPECT_LE(book::BuiltInBook().size(), 8 << 20);
  const book::File file = book::File::Open(book::BuiltInBook()).value();
  ASSERT_GE(file.header().plies, kWalkedPlies);
  const std::vector<Tally> tallies = OutcomesIn(file);

  std::ifstream table = OpenSuite("outcomes_7x6.tsv");
  if (!table) GTEST_SKIP() << "CUTNODE_SUITES is unset";
  table.ignore(1000, '\n');
  for (const Tally& tally : tallies) {
    int stones = 0;
    Tally published{};
    ASSERT_TRUE(table >> stones >> published[0] >> published[1] >> published[2]);
    EXPECT_EQ(tally, published) << stones << " stones";
  }
}

}  // namespace
}  // namespace cutnode::connect4
