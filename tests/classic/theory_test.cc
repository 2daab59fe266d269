// The papers' theorems, on random ragged trees with many ties.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "model.h"
#include "study.h"

namespace cutnode {
namespace {

constexpr unsigned kTrees = 150 * kEffort;

void ForRandomTrees(void (*check)(Model tree, const std::string& json, unsigned seed)) {
  for (unsigned seed = 0; seed < kTrees && !testing::Test::HasFailure(); ++seed) {
    const Model tree = Model::Random(seed);
    const std::string json = tree.Json();
    SCOPED_TRACE(json);
    check(tree, json, seed);
  }
}

Window RandomWindow(unsigned seed) {
  const Value low = static_cast<Value>(seed / 8 % 6) - 3;
  return {low, low + 1 + seed / 48 % 3};
}

void ExpectCriticalPath(Model& tree, const Model::Path& line) {
  Model::Path path;
  for (const std::string& move : line) {
    path.push_back(move);
    EXPECT_EQ(tree.At(path).Minimax(), tree.Minimax());
  }
  EXPECT_TRUE(tree.At(line).children.empty());
}

TEST(Theory, AllAgreeWithMinimaxAndGiveACriticalPath) {
  ForRandomTrees([](Model tree, const std::string& json, unsigned seed) {
    for (const std::string_view algorithm : Engine::Algorithms()) {
      SCOPED_TRACE(algorithm);
      const SearchResult result = (seed % 3 == 0 ? Traced : Solve)("tree", json, algorithm, {});
      EXPECT_EQ(result.findings.bounds, Bounds::Exactly(tree.Minimax()));
      ExpectCriticalPath(tree, result.findings.line);
    }
  });
}

TEST(Theory, TheGreatestAndLeastValuesAreNoInfinities) {
  for (unsigned seed = 0; seed < kTrees / 10; ++seed) {
    Model tree = Model::Random(seed);
    tree.Stretch();
    for (const char* algorithm : kPapers) {
      const auto found = Solve("tree", tree.Json(), algorithm).findings;
      ASSERT_EQ(found.bounds, Bounds::Exactly(tree.Minimax()))
          << algorithm << " on " << tree.Json();
      ExpectCriticalPath(tree, found.line);
    }
  }
}

TEST(Theory, AWindowGivesTheValueOrATrueBoundOutsideIt) {
  ForRandomTrees([](Model tree, const std::string& json, unsigned seed) {
    const Window window = RandomWindow(seed);
    const Value value = tree.Minimax();
    for (const char* algorithm : kPapers) {
      SCOPED_TRACE(algorithm);
      const auto found = Solve("tree", json, algorithm, {.window = window}).findings;
      const auto [lower, upper] = found.bounds;
      EXPECT_EQ(found.bounds.Clamp(value), value);
      EXPECT_TRUE(lower == upper || upper <= window.low || lower >= window.high);
      const Value after_move = tree.At({found.line.front()}).Minimax();
      EXPECT_TRUE(tree.max ? after_move >= lower : after_move <= upper);
    }
  });
}

TEST(Theory, SssSss2AndMtSssEvaluateTheSameLeavesAndNoneThatAlphaBetaSkips) {
  ForRandomTrees([](Model, const std::string& json, unsigned) {
    const SearchResult sss = Traced("tree", json, "sss");
    for (const char* algorithm : {"sss2", "mt-sss"}) {
      const SearchResult other = Traced("tree", json, algorithm);
      EXPECT_EQ(LeafPaths(other), LeafPaths(sss)) << algorithm;
      EXPECT_EQ(ProbeValues(other), ProbeValues(sss)) << algorithm;
    }
    const auto of_alphabeta = LeafPaths(Traced("tree", json, "alphabeta"));
    for (const auto& leaf : LeafPaths(sss)) EXPECT_THAT(of_alphabeta, testing::Contains(leaf));
  });
}

TEST(Theory, AlphaBetasThreePostconditions) {
  ForRandomTrees([](Model tree, const std::string& json, unsigned seed) {
    const auto [alpha, beta] = RandomWindow(seed);
    const SearchResult result = Traced("tree", json, "alphabeta", {.window = {alpha, beta}});
    for (const Model::Path& path : LeafPaths(result)) tree.At(path).closed = true;
    const Value v = result.findings.value;
    EXPECT_EQ(v, v <= alpha ? tree.F().upper : v >= beta ? tree.F().lower : tree.Minimax());
  });
}

TEST(Theory, AtEachAlphaBetaCallTheWindowIsHMinusToHPlus) {
  ForRandomTrees([](Model, const std::string& json, unsigned) {
    constexpr Bounds kAnyValue = {Value{INT32_MIN} - 1, Value{INT32_MAX} + 1};
    const SearchResult result = Traced("tree", json, "alphabeta");
    for (const TraceNode& node : result.trace->nodes) {
      if (!node.visited) continue;
      EXPECT_EQ((Bounds{node.window.low, node.window.high}), node.h & kAnyValue);
    }
  });
}

TEST(Theory, AlphaBetaAndTwoBoundMtSssExpandNoDeadNode) {
  ForRandomTrees([](Model, const std::string& json, unsigned) {
    for (const char* algorithm : {"alphabeta", "mt-sss-alive"}) {
      const SearchResult result = Traced("tree", json, algorithm);
      for (const TraceNode& node : result.trace->nodes) {
        EXPECT_TRUE(node.alive() || !node.visited) << algorithm;
      }
      EXPECT_EQ(result.findings.counters.leaves, result.trace->leaves.size()) << algorithm;
    }
  });
}

TEST(Theory, OnABestFirstTreeAlphaBetaIsMinimalAndEveryPredictionIsRight) {
  for (int width = 1; width <= 5; ++width) {
    for (int depth = 1; depth <= 7; ++depth) {
      const std::string spec = fmt::format("width={},depth={},first_best=1", width, depth);
      SCOPED_TRACE(spec);
      const SearchResult result = Traced("generated", spec, "alphabeta");
      EXPECT_EQ(result.findings.counters.leaves,
                std::pow(width, (depth + 1) / 2) + std::pow(width, depth / 2) - 1);
      for (const TraceNode& node : result.trace->nodes) {
        EXPECT_EQ(node.predicted, node.actual);
        EXPECT_EQ(node.visited, node.actual != TraceNode::Type::kUnknown);
        EXPECT_EQ(node.visited, node.in_max_tree || node.in_min_tree);
      }
    }
  }
}

}  // namespace
}  // namespace cutnode
