// Cold on one thread, a search always visits the same nodes. If a change to the search is meant
// to alter these counts, update them with it.
#include <gtest/gtest.h>

#include <cstdint>

#include "tests/search/requests.h"

namespace cutnode {
namespace {

uint64_t Nodes(const char* game, const char* position, Limits limits = {}) {
  const Trial trial{.options = {.limits = limits, .cold = true}};
  return MustSearch(*NewEngine(1, size_t{1} << 20), game, position, trial).findings.counters.nodes;
}

TEST(Signature, NodeCountsAreUnchanged) {
  EXPECT_EQ(Nodes("connect4", "4444443335555"), 22649);
  EXPECT_EQ(Nodes("connect4", "4453", {.depth = 10}), 36981);
  EXPECT_EQ(Nodes("connect4:5x5", ""), 63475);
  EXPECT_EQ(Nodes("connect4:4x8", "2233"), 27669);
  EXPECT_EQ(Nodes("othello", "f5d6c3d3c4", {.depth = 7}), 1164);
  EXPECT_EQ(Nodes("othello", "--O-------OOOOO-O-OOOXOOOXOOXOOOOXOXXOO-OXXXXOOXOXXXOX-----XXXX- X"),
            199043);
  EXPECT_EQ(Nodes("chess", "e4 e5 Nf3", {.depth = 6}), 2068);
  EXPECT_EQ(Nodes("generated", "model=prescribed,width=8,depth=9,value=17"), 59141);
  EXPECT_EQ(Nodes("generated", "model=incremental,width=2..6,depth=10"), 24500);
}

}  // namespace
}  // namespace cutnode
