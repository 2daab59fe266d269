#include <gmock/gmock.h>

#include <string>

#include "position_files.h"

namespace cutnode::client {
namespace {

TEST(OthelloFile, JoinsTheLinesOfAGameAndPartsTheGamesOfALine) {
  EXPECT_THAT(PositionsIn("othello",
                          "\ufeff(;GM[Othello]\r\n\r\nB[f5] # a note\r\nW[d6];) # done\r\n"
                          "f5d6 # (; no game\n"
                          "2 (;B[f5]\n;)(;B[e6];)\n"),
              testing::ElementsAre("1: (;GM[Othello]  B[f5]   W[d6];)", "5: f5d6", "6: (;B[f5] ;)",
                                   "7: (;B[e6];)"));
}

TEST(OthelloFile, ALineThatStartsWithAPercentSignIsAComment) {
  EXPECT_THAT(PositionsIn("othello", "% Openings\nf5d6\n  % (;B[f5];)\n"),
              testing::ElementsAre("2: f5d6"));
}

TEST(OthelloFile, APropertyMayHoldAnything) {
  EXPECT_THAT(PositionsIn("othello", "(;PB[Jos\xe9 #1 ;)]PC[a\nb]B[f5];)\n"),
              testing::ElementsAre("1: (;PB[Jos? #1 ;)]PC[a b]B[f5];)"));
}

TEST(OthelloFile, ABadGameCostsOnlyItself) {
  const std::string long_line = std::string(40'000, ' ') + "\n";
  EXPECT_THAT(PositionsIn("othello", "(;B[f5\n(;\n" + long_line + long_line + ";)\n(;B[e6];)\n(;W"),
              testing::ElementsAre("1: (;B[f5", "2: ! a game may have at most 64KiB",
                                   "6: (;B[e6];)", "7: (;W"));
}

TEST(SplitMoves, OnlyATreeKeepsSpacesBetweenCommas) {
  EXPECT_THAT(SplitMoves("connect4", " 4,\t5 3\n6,"), testing::ElementsAre("4", "5", "3", "6"));
  EXPECT_THAT(SplitMoves("tree", "go left, 0"), testing::ElementsAre("go left", "0"));
}

}  // namespace
}  // namespace cutnode::client
