#include <gtest/gtest.h>

#include <chrono>
#include <map>
#include <set>
#include <vector>

#include "fixtures.h"
#include "fmt/format.h"

namespace cutnode::generated {
namespace {

// The value for the side to move.
Value Negamax(const GeneratedGame& game, const State& state) {
  if (const std::optional<Value> outcome = game.Outcome(state)) return *outcome;
  Value best = -kInfinity;
  for (const Move move : game.LegalMoves(state)) {
    best = std::max(best, -Negamax(game, game.Play(state, move)));
  }
  return best;
}

template <class Visit>
void ForEachNode(const GeneratedGame& game, const State& state, const Visit& visit) {
  visit(state);
  for (const Move move : game.LegalMoves(state)) ForEachNode(game, game.Play(state, move), visit);
}

// Computed by a separate program from the algorithm in docs/trees.md. They may never change.
TEST(GeneratedModel, KeepsItsMeaning) {
  EXPECT_EQ(Expand("model=independent,width=3,depth=2"), "[[-98,-49,-36],[86,81,98],[61,45,-4]]");
  EXPECT_EQ(Expand("model=independent,depth=0"), "81");
  EXPECT_EQ(Expand("model=independent,width=2,depth=1,seed=18446744073709551615,range=2147483647"),
            "[-543981881,669265472]");
  EXPECT_EQ(Expand("model=incremental,width=1..3,depth=3,seed=7,range=10"),
            "[[[2,11,10]],[[0,8]]]");
  EXPECT_EQ(Expand("width=2..4,depth=2,seed=5,value=17,first_best=0.5"),
            "[[-4,-35],[17,22,61,29]]");
  EXPECT_EQ(Expand("depth=1"), "[0,-42,-42,-26,-89,-11,-98,-6]");
  const Opened standard = MustOpen("");
  EXPECT_EQ(standard.game.Evaluate(standard.state), 37);
}

TEST(GeneratedModel, PrescribedValueIsTheMinimaxValue) {
  for (int seed = 0; seed < 1000; ++seed) {
    const int value = seed * 37 % 201 - 100;
    const std::string text =
        fmt::format("width={}..4,depth={},seed={},value={},first_best={},range={}", 1 + seed % 4,
                    seed % 7, seed, value, seed % 5 / 4.0, 1 + seed % 11);
    const Opened root = MustOpen(text);
    EXPECT_EQ(root.expected.value, value) << text;
    EXPECT_EQ(Negamax(root.game, root.state), value) << text;
    if (root.game.Height(root.state) == 0) continue;
    const Opened child = MustOpen(text + ",path=0");
    EXPECT_EQ(child.expected.value, -Negamax(child.game, child.state)) << text;
  }
}

TEST(GeneratedModel, BestChildIsFirstAsOftenAsAskedAndOtherwiseAnywhere) {
  for (const double first_best : {0.0, 0.3, 0.9, 1.0}) {
    const Opened opened = MustOpen(GeneratorSpec{.width = 4, .depth = 8, .first_best = first_best});
    const GeneratedGame& game = opened.game;
    std::vector<double> best_at(4);
    double nodes = 0;
    ForEachNode(game, opened.state, [&](const State& state) {
      const Value value = Negamax(game, state);
      for (const Move move : game.LegalMoves(state)) {
        best_at[move] += -Negamax(game, game.Play(state, move)) == value;
      }
      nodes += game.Height(state) > 0;
    });
    for (Move move = 0; move < 4; ++move) {
      const double chance = move == 0 ? first_best : (1 - first_best) / 3;
      EXPECT_NEAR(best_at[move] / nodes, chance, chance == 0 || chance == 1 ? 0 : 0.012);
    }
  }
}

TEST(GeneratedModel, WidthsAndLeavesAreUniformAndKeysDistinct) {
  const Opened opened = MustOpen("model=independent,width=2..6,depth=8,range=2");
  const GeneratedGame& game = opened.game;
  std::map<Value, double> widths;
  std::map<Value, double> leaves;
  std::set<uint64_t> checks;
  double inner = 0;
  double nodes = 0;
  ForEachNode(game, opened.state, [&](const State& state) {
    ++nodes;
    checks.insert(game.KeyOf(state).check);
    if (const std::optional<Value> outcome = game.Outcome(state)) {
      ++leaves[*outcome];
    } else {
      ++widths[static_cast<Value>(game.LegalMoves(state).size())];
      ++inner;
      EXPECT_EQ(game.Evaluate(state), 0);
    }
  });
  EXPECT_EQ(checks.size(), nodes);
  for (Value i = 0; i < 5; ++i) {
    EXPECT_NEAR(widths[2 + i] / inner, 0.2, 0.015);
    EXPECT_NEAR(leaves[i - 2] / (nodes - inner), 0.2, 0.015);
  }
}

TEST(GeneratedModel, IncrementalEstimateIsTheLeafOfAShallowerTree) {
  const Opened deep = MustOpen("model=incremental,depth=9,path=1.2.3");
  const Opened shallow = MustOpen("model=incremental,depth=3,path=1.2.3");
  EXPECT_EQ(deep.game.Evaluate(deep.state), shallow.game.Outcome(shallow.state));
  EXPECT_EQ(deep.expected.value, std::nullopt);
}

TEST(GeneratedModel, PrescribedValueShowsOnlyThroughNoise) {
  const Opened opened = MustOpen("width=3,depth=5,range=2");
  const GeneratedGame& game = opened.game;
  std::set<Value> errors;
  ForEachNode(game, opened.state, [&](const State& state) {
    errors.insert(game.Evaluate(state) - Negamax(game, state));
    const Bounds bounds = game.StaticBounds(state);
    EXPECT_EQ(game.Mover(state) == Side::kMax ? bounds : -bounds, (Bounds{INT32_MIN, INT32_MAX}));
  });
  EXPECT_EQ(errors, (std::set<Value>{-2, -1, 0, 1, 2}));
}

TEST(GeneratedModel, ReachesTheEndsOf32Bits) {
  EXPECT_EQ(Expand("width=2,depth=2,first_best=1,range=1,value=-2147483647"),
            "[[-2147483647,-2147483646],[-2147483648,-2147483647]]");
  EXPECT_EQ(Expand("width=2,depth=1,first_best=1,range=1,value=2147483647"),
            "[2147483647,2147483646]");
  const Opened chain = MustOpen("width=1,depth=1000,value=5,first_best=0");
  EXPECT_EQ(Negamax(chain.game, chain.state), 5);
}

TEST(GeneratedModel, LeafCostsAtLeastItsTime) {
  const Opened opened = MustOpen("width=4,depth=1,cost=2ms");
  const auto start = std::chrono::steady_clock::now();
  EXPECT_EQ(Negamax(opened.game, opened.state), 0);
  EXPECT_GE(std::chrono::steady_clock::now() - start, std::chrono::milliseconds(8));
  EXPECT_EQ(opened.game.PollInterval(), 1);
}

}  // namespace
}  // namespace cutnode::generated
