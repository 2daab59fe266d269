// The example of the thesis on MT-SSS*, whose step tables give all of these.

#include <gmock/gmock.h>

#include <algorithm>

#include "study.h"

namespace cutnode {
namespace {

using testing::ElementsAre;

SearchResult Example(std::string_view algorithm) {
  return Traced("tree", kWorkedExample, algorithm);
}

TEST(WorkedExample, EveryAlgorithmFinds35AndItsLine) {
  for (const std::string_view algorithm : Engine::Algorithms()) {
    for (const SearchResult& result :
         {Example(algorithm), Solve("tree", kWorkedExample, algorithm)}) {
      EXPECT_EQ(result.findings.bounds, Bounds::Exactly(35)) << algorithm;
      EXPECT_THAT(result.findings.line, ElementsAre("1", "0", "1", "1")) << algorithm;
    }
  }
}

TEST(WorkedExample, AlphaBetasLeaves) {
  const SearchResult result = Example("alphabeta");
  EXPECT_THAT(LeafValues(result), ElementsAre(41, 5, 12, 90, 101, 80, 10, 36, 35, 50, 36));
  EXPECT_EQ(result.findings.counters.leaves, 11);
}

TEST(WorkedExample, LeavesAndProbesOfTheSssFamily) {
  for (const char* algorithm : {"sss", "sss2", "mt-sss"}) {
    const SearchResult result = Example(algorithm);
    EXPECT_THAT(LeafValues(result), ElementsAre(41, 12, 10, 36, 5, 35, 50, 36)) << algorithm;
    EXPECT_THAT(ProbeValues(result), ElementsAre(41, 36, 35, 35)) << algorithm;
  }
  for (const char* algorithm : {"sss", "sss2", "mt-sss-alive"}) {
    EXPECT_EQ(Example(algorithm).findings.counters.leaves, 8) << algorithm;
  }
}

TEST(WorkedExample, StockmansOperators) {
  const SearchResult result = Example("sss");
  std::string numbers;
  for (const TraceOperator& applied : result.trace->operators) {
    numbers += std::to_string(applied.number) + " ";
  }
  EXPECT_EQ(numbers, "6 5 6 5 4 5 4 5 6 5 4 5 4 2 4 2 4 3 1 2 6 5 4 2 4 3 1 3 1 ");
}

TEST(WorkedExample, TheCriticalTreeHasSevenLeaves) {
  for (const std::string_view algorithm : Engine::Algorithms()) {
    const Trace trace = *Example(algorithm).trace;
    const auto critical_leaf = [](const TraceNode& node) {
      return node.width == 0 && (node.in_max_tree || node.in_min_tree);
    };
    EXPECT_EQ(std::ranges::count_if(trace.nodes, critical_leaf), 7) << algorithm;
    EXPECT_EQ(trace.nodes.size(), 31) << algorithm;
  }
}

TEST(TwoBoundMt, SkipsADeadLeafThatSssEvaluates) {
  for (const char* algorithm : {"sss", "sss2", "mt-sss"}) {
    const SearchResult result = Traced("tree", "[[0,-1],[0]]", algorithm);
    EXPECT_THAT(LeafValues(result), ElementsAre(0, 0, -1)) << algorithm;
    EXPECT_FALSE(result.trace->nodes[result.trace->leaves.back().node].alive()) << algorithm;
  }
  EXPECT_THAT(LeafValues(Traced("tree", "[[0,-1],[0]]", "mt-sss-alive")), ElementsAre(0, 0));
}

}  // namespace
}  // namespace cutnode
