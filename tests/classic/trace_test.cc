#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "model.h"
#include "study.h"

namespace cutnode {
namespace {

using testing::ElementsAre;

// Replays the leaves on the model. Only pns expands a node some time after it first visits it.
void ExpectTheDefinitionsBounds(Model tree, const Trace& trace, bool expands_at_once) {
  uint32_t next = 0;
  for (const TraceLeaf& leaf : trace.leaves) {
    for (; next <= leaf.node; ++next) {
      if (!expands_at_once && next != leaf.node) continue;
      EXPECT_EQ(trace.nodes[next].h, tree.H(trace.PathTo(next)));
    }
    Model& model = tree.At(trace.PathTo(leaf.node));
    EXPECT_EQ(leaf.value, model.value);
    EXPECT_FALSE(std::exchange(model.closed, true));
  }
  for (uint32_t id = 0; id < trace.nodes.size(); ++id) {
    EXPECT_EQ(trace.nodes[id].f, tree.At(trace.PathTo(id)).F());
  }
}

// Its leaves alone prove the bound, and it has one child at each node of the other player.
void ExpectSolutionTree(Model tree, const Trace& trace, bool max_tree) {
  const auto member = max_tree ? &TraceNode::in_max_tree : &TraceNode::in_min_tree;
  std::vector<size_t> children(trace.nodes.size());
  for (const TraceNode& node : trace.nodes) children[node.parent] += node.*member;
  --children[0];
  for (uint32_t id = 0; id < trace.nodes.size(); ++id) {
    const TraceNode& node = trace.nodes[id];
    const size_t due = node.max == max_tree ? node.width : std::min<size_t>(node.width, 1);
    EXPECT_EQ(children[id], node.*member ? due : 0);
    tree.At(trace.PathTo(id)).closed = node.*member;
  }
  EXPECT_EQ(max_tree ? tree.F().upper : tree.F().lower, tree.Minimax());
}

TEST(Trace, BoundsAndSolutionTreesMeetTheirDefinitions) {
  for (unsigned seed = 0; seed < 10 * kEffort && !HasFailure(); ++seed) {
    const Model tree = Model::Random(seed);
    const std::string json = tree.Json();
    for (const std::string_view algorithm : Engine::Algorithms()) {
      SCOPED_TRACE(fmt::format("{} on {}", algorithm, json));
      const SearchResult result = Traced("tree", json, algorithm);
      const Trace& trace = *result.trace;
      ExpectTheDefinitionsBounds(tree, trace, algorithm != "pns");
      for (const bool max_tree : {true, false}) ExpectSolutionTree(tree, trace, max_tree);
      std::vector<std::string> critical;
      for (const TraceNode& node : trace.nodes) {
        if (trace.IsCritical(node) && &node != trace.nodes.data()) critical.push_back(node.name);
      }
      EXPECT_EQ(critical, result.findings.line);
    }
  }
}

TEST(Trace, ChangesNothingInTheSearchOfAnExplicitTree) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    const std::string json = Model::Random(seed).Json();
    const Limits limits{.depth = seed % 3 == 0 ? std::optional(2) : std::nullopt};
    for (const std::string_view algorithm : Engine::Algorithms()) {
      SCOPED_TRACE(fmt::format("{} on {}", algorithm, json));
      const auto plain = Solve("tree", json, algorithm, {.limits = limits, .threads = 1}).findings;
      const SearchResult traced = Traced("tree", json, algorithm, {.limits = limits});
      EXPECT_EQ(traced.findings.counters.nodes, plain.counters.nodes);
      EXPECT_EQ(traced.findings.line, plain.line);
      EXPECT_EQ(traced.trace->depth, plain.stop_reason == StopReason::kDepth ? 2 : kToTheEnd);
      EXPECT_EQ(traced.trace->nodes[0].f, Bounds::Exactly(plain.value));
    }
  }
}

TEST(Trace, OfAGeneratedTreeShowsMtSssWithAllItsMemory) {
  const std::string spec = "model=incremental,width=2..5,depth=8,range=3";
  EXPECT_EQ(LeafPaths(Traced("generated", spec, "mt-sss")),
            LeafPaths(Traced("generated", spec, "sss")));
}

TEST(Trace, ATranspositionGivesItsBoundsToTheSecondLine) {
  const SearchResult result =
      Traced("tree", R"([[{"id":"x","children":[3,4]},2],["x",9]])", "mt-sss");
  EXPECT_EQ(result.trace->nodes[0].f, Bounds::Exactly(4));
  EXPECT_THAT(LeafValues(result), ElementsAre(3, 4, 2, 9));
  EXPECT_EQ(std::ranges::count(result.trace->nodes, true, &TraceNode::transposition), 1);
}

TEST(Trace, OfAFinishedGameIsItsOneLeaf) {
  for (const std::string_view algorithm : Engine::Algorithms()) {
    EXPECT_THAT(LeafValues(Traced("tree", "7", algorithm)), ElementsAre(7));
  }
}

TEST(Trace, SaysWhenItIsCutShortAndTheSearchGoesOn) {
  for (const char* algorithm : {"mtdf", "alphabeta"}) {
    const SearchResult result =
        Traced("generated", "width=10,depth=8,value=17,first_best=1", algorithm);
    EXPECT_EQ(result.findings.bounds, Bounds::Exactly(17));
    EXPECT_EQ(result.findings.line.size(), 8);
    EXPECT_TRUE(result.trace->cut_short);
    EXPECT_LE(result.trace->nodes.size(), kMaxTraceNodes);
  }
  const SearchResult deep =
      Traced("generated", "width=2,depth=1000", "alphabeta", {.limits = {.nodes = 3000}});
  EXPECT_TRUE(deep.trace->cut_short);
  EXPECT_LE(deep.trace->leaves.size() * 1000, kMaxTraceTextBytes);
}

}  // namespace
}  // namespace cutnode
