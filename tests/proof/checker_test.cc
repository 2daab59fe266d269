// Proofs written by hand: each false one differs from a true one in a single point.
#include "proof/checker/checker.h"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>

#include "fixtures.h"
#include "proof/checker/verification.h"
#include "sketch.h"

namespace cutnode::proof {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

std::string Said(const Ruling& ruling) {
  if (!ruling.fault) return "true";
  return fmt::format("[{}] {}", fmt::join(ruling.fault->line, ","), ruling.fault->reason);
}

std::string Judged(const std::string& file) {
  const absl::StatusOr<Verification> verification = Verify(file);
  return verification.ok() ? Said(verification->ruling) : verification.status().ToString();
}

std::string Small(Bounds claim, std::string_view sketch) {
  return Judged(Sketch("tree", "[[3,5,4],[2,9]]", claim, sketch));
}

constexpr std::string_view kBoth = "0(0(0 1 2) 1(0))";

TEST(Checker, AcceptsTheFilesOfTheFirstVersion) {
  const std::pair<const char*, const char*> claims[] = {
      {"worked-example", "the value for Max is exactly 35"},
      {"connect4", "connect4 3734732442131451563461631: the value for O is exactly 2"},
      {"connect4-wide", "8,10,10: the value for X is exactly 1"},
      {"shared-tree", "the value for Max is exactly 4"},
      {"generated", "the value for Max is at most -7"}};
  for (const auto& [name, claim] : claims) {
    const std::string said = Describe(Verify(Fixture("v1/" + std::string(name))).value());
    EXPECT_THAT(said, StartsWith("proven: "));
    EXPECT_THAT(said, HasSubstr(claim));
  }
}

TEST(Checker, AcceptsTheFilesOfTheSecondVersion) {
  const std::pair<const char*, const char*> claims[] = {
      {"connect4", "connect4 444444333333525666: the value for X is exactly 2"},
      {"connect4-mirrored", "connect4:4x4 at the start: the value for X is exactly 0"},
      {"connect4-wide", "connect4:10x5 "}};
  for (const auto& [name, claim] : claims) {
    const std::string file = Fixture("v2/" + std::string(name));
    EXPECT_TRUE(ReadProof(file).value().uses_lemmas());
    EXPECT_THAT(Describe(Verify(file).value()), StartsWith("proven: " + std::string(claim)));
  }
}

TEST(Checker, AcceptsAValueItsBoundsAndWeakerOnes) {
  EXPECT_EQ(Small({3, 3}, kBoth), "true");
  EXPECT_EQ(Small({3, 3}, "0(0(0 1 2) 1(0 1))"), "true");
  EXPECT_EQ(Small({1, 8}, kBoth), "true");
  EXPECT_EQ(Small({.lower = 3}, "0(0(2 0 1))"), "true");
  EXPECT_EQ(Small({.upper = 3}, "0(1(0) 0(0))"), "true");
}

TEST(Checker, RefusesAStrongerClaim) {
  const std::string loss = "[0,0] the game ends with the score 3 for Max, against the claim";
  EXPECT_EQ(Small({.lower = 4}, kBoth), loss);
  EXPECT_EQ(Small({.upper = 2}, kBoth), loss);
  EXPECT_EQ(Small({4, 4}, kBoth), loss);
}

TEST(Checker, RefusesAMissingReply) {
  EXPECT_EQ(Small({3, 3}, "0(0(0 2) 1(0))"), "[0] the proof has no answer to Min's move 1");
  EXPECT_EQ(Small({3, 3}, "0(0(0 1) 1(0))"), "[0] the proof has no answer to Min's move 2");
  EXPECT_EQ(Small({3, 3}, "0(0(0 1 2))"), "[] the proof has no answer to Max's move 1");
  EXPECT_EQ(Small({.lower = 4}, "0(0(1 2))"), "[0] the proof has no answer to Min's move 0");
  EXPECT_EQ(Small({.lower = 4}, "0(0(2 1))"), "[0] the proof has no answer to Min's move 0");
}

TEST(Checker, CountsNoReplyTwice) {
  EXPECT_EQ(Small({.lower = 3}, "0(0(0 1 1))"), "[0] the move 1 is repeated or out of order");
  EXPECT_EQ(Small({.lower = 3}, "0(0(1 0 1))"), "[0] the move 1 is repeated or out of order");
}

TEST(Checker, HoldsAProverToItsFirstChild) {
  EXPECT_THAT(Small({.upper = 3}, "0(0(1 0) 1(0))"), StartsWith("[0,1] the game ends"));
}

TEST(Checker, RefusesAnIllegalMove) {
  EXPECT_THAT(Small({.lower = 3}, "0(2)"), StartsWith("[] the proof plays an illegal move"));
  EXPECT_EQ(Small({.lower = 3}, "0(0(0(0) 1 2))"),
            "[0,0] the game is over, but the proof plays on");
  // X has three in the second column, and the first is full.
  const auto play = [](std::string_view sketch) {
    return Judged(Sketch("connect4", "111111232324", {.lower = 15}, sketch));
  };
  EXPECT_EQ(play("0(1)"), "true");
  EXPECT_THAT(play("0(0)"), HasSubstr("illegal move"));
  EXPECT_THAT(play("0(7)"), HasSubstr("illegal move"));
}

TEST(Checker, EndsAnUnfinishedGameOnlyWhereTheStonesLeftSettleIt) {
  const auto leaf = [](std::string_view position, Bounds claim) {
    return Judged(Sketch("connect4", position, claim, "0"));
  };
  EXPECT_THAT(Small({3, 3}, "0(0(0 1 2) 1)"), StartsWith("[1] the branch ends, but the game"));
  EXPECT_EQ(leaf("44", {-20, 20}), "true");
  EXPECT_EQ(leaf("445", {-20, 20}), "true");
  EXPECT_EQ(leaf("445", {.upper = 19}), "true");
  EXPECT_THAT(leaf("445", {.upper = 18}), HasSubstr("not over"));
  EXPECT_THAT(leaf("445", {.lower = -19}), HasSubstr("not over"));
  EXPECT_THAT(leaf("44", {.upper = 19}), HasSubstr("not over"));
  EXPECT_THAT(leaf("44", {.lower = -19}), HasSubstr("not over"));
  // A win that is one move away, and a value that the tree is built to have, are still no leaves.
  EXPECT_THAT(leaf("121212", {.lower = 1}), HasSubstr("not over"));
  EXPECT_THAT(Judged(Sketch("generated", "value=5", {5, 5}, "0")), HasSubstr("not over"));
}

TEST(Checker, FollowsALinkOnlyToTheSamePositionAndBound) {
  const auto linked = [](Bounds claim, std::string_view sketch) {
    constexpr std::string_view kTree = R"([{"id":"x","children":[1,2]},"x",[1,2]])";
    return Judged(Sketch("tree", kTree, claim, sketch));
  };
  EXPECT_EQ(linked({1, 1}, "0(0#a(0 1) 1@a 2(0))"), "true");
  EXPECT_EQ(linked({1, 1}, "0(0#a(0 1) 1@a 2@a)"),
            "[2] a link leads to the node of another position");
  EXPECT_EQ(linked({1, 1}, "0(0a(0 1) 1@a 2(0))"), "[1] a link leads to no shared node");
  EXPECT_THAT(linked({1, 1}, "0#a(0(0 1) 1@a 2(0))"), HasSubstr("cycle"));

  // Max's side of the proof may not lean on a node that only shows Min's.
  const std::string_view twice = R"([[[{"id":"x","children":[0,5]},5],["x"]]])";
  EXPECT_EQ(Judged(Sketch("tree", twice, {5, 5}, "0(0(0(1 0#a(0)) 1(0@a)))")),
            "[0,1,0] a link leads to a node that does not show this bound");

  const std::string_view either_side =
      R"([{"id":"x","children":[1,9]},[{"ref":"x"}]])";  // Min's on the left, Max's on the right.
  EXPECT_THAT(Judged(Sketch("tree", either_side, {.upper = 1}, "0(0#a(0) 1(0@a))")),
              HasSubstr("another position"));
}

std::string WithLemmas(std::string_view position, Bounds claim, std::string_view sketch,
                       std::string_view game = "connect4") {
  return Judged(Sketch(game, position, claim, sketch, Version::kWithLemmas));
}

TEST(Checker, LetsAReplyBeLeftOutOnlyIfALemmaAnswersIt) {
  // X has two threats.
  EXPECT_EQ(WithLemmas("44553", {.lower = 18}, "0(3)"), "true");
  EXPECT_EQ(WithLemmas("44553", {.lower = 18}, "0"), "true");
  EXPECT_THAT(Judged(Sketch("connect4", "44553", {.lower = 18}, "0(3(1))")),
              HasSubstr("no answer"));
  // X has one, in the third column.
  for (const char* sketch : {"0(0)", "0(6)", "0(0 4)", "0(5 1 3)"}) {
    EXPECT_EQ(WithLemmas("32323", {.lower = 18}, sketch),
              "[] the proof has no answer to O's move 3");
  }
  EXPECT_THAT(WithLemmas("32323", {.lower = 18}, "0(2)"), StartsWith("[3] the branch ends"));
}

TEST(Checker, NeedsALemmaForEachProver) {
  EXPECT_EQ(WithLemmas("44553", {18, 18}, "0"), "true");
  EXPECT_THAT(WithLemmas("44553", {17, 17}, "0"), HasSubstr("not over"));
  EXPECT_THAT(WithLemmas("44553", {19, 19}, "0"), HasSubstr("not over"));
}

TEST(Checker, FollowsALinkToAMirrorImageOnlyIfItSaysSo) {
  constexpr Bounds kAny{.lower = -99};
  EXPECT_EQ(WithLemmas("", kAny, "0(0#a(0) 6~@a)"), "true");
  EXPECT_EQ(WithLemmas("", kAny, "0(0~#a(0) 6@a)"), "true");
  for (const char* sketch : {"0(0#a(0) 6@a)", "0(0~#a(0) 6~@a)", "0(0#a(0) 5~@a)"}) {
    EXPECT_THAT(WithLemmas("", kAny, sketch), HasSubstr("another position")) << sketch;
  }
  EXPECT_THAT(WithLemmas("", kAny, "0~(0)"), HasSubstr("no root"));
}

TEST(Checker, NamesTheMovesOfAMirrorImageAsThePlayersSeeThem) {
  EXPECT_THAT(WithLemmas("", {.lower = 1}, "0(0~(0(1~(2))))"), StartsWith("[1,7,6,3] the branch"));
}

TEST(Checker, FollowsALinkOnlyPastStonesThatAreInNoOpenLine) {
  const auto linked = [](std::string_view sketch, Version version) {
    return Judged(Sketch("connect4:4x4", "1223233", {.lower = -99}, sketch, version));
  };
  EXPECT_EQ(linked("0(1(2#a(0)) 2(1@a))", Version::kWithLemmas), "true");
  EXPECT_THAT(linked("0(1(2#a(0)) 2(1@a))", Version::kPlain), HasSubstr("another position"));
  EXPECT_THAT(linked("0(1(3#a(0)) 3(1@a))", Version::kWithLemmas), HasSubstr("another position"));
}

TEST(Checker, RefusesTheSecondVersionForAGameWithNoLemmas) {
  EXPECT_THAT(WithLemmas("[1]", {.lower = 1}, "0(0)", "tree"), HasSubstr("not defined for"));
}

TEST(Checker, RefusesABrokenGraph) {
  const auto judged = [](const std::string& graph) {
    return Judged(FileOf({"tree", "[[3,5,4],[2,9]]", {3, 3}, graph}));
  };
  const std::string whole = SketchGraph(kBoth);
  EXPECT_THAT(judged(""), HasSubstr("no root"));
  EXPECT_THAT(judged(SketchGraph("1(0(0 1 2) 1(0))")), HasSubstr("no root"));
  EXPECT_EQ(judged(whole.substr(0, 3)), "[0] the graph breaks off here");
  EXPECT_THAT(judged(whole + whole), HasSubstr("goes on"));
  EXPECT_THAT(judged("\x05\x03\x7f"), HasSubstr("no shared node"));
}

TEST(Checker, RefusesAPositionThatReadsTwoWaysOrNone) {
  EXPECT_THAT(Judged(Sketch("connect4", "44 53", {.lower = -20}, "0")), HasSubstr("canonical"));
  EXPECT_THAT(Judged(Sketch("connect4", "1111111", {.lower = -20}, "0")), HasSubstr("is full"));
  EXPECT_THAT(Judged(Sketch("go\x1b", "", {.lower = 0}, "0")), HasSubstr(R"(the game "go\x1b")"));
}

// Max can pass for ever, and so never wins.
struct Treadmill {
  using State = int;
  static constexpr RulesTraits kTraits = {};

  std::optional<Value> Outcome(State) const { return std::nullopt; }
  std::array<Move, 1> LegalMoves(State) const { return {0}; }
  State Play(State state, Move) const { return state; }
  Side Mover(State) const { return Side::kMax; }
  int Pack(State state) const { return state; }
  std::string_view SideName(Side) const { return "Max"; }
  std::string MoveName(State, Move) const { return "pass"; }
  absl::StatusOr<Move> ParseMove(State, std::string_view) const { return 0; }
};

TEST(Checker, RefusesACycleThroughOnePosition) {
  RulesViewOf<Treadmill> view({}, 0);
  for (const char* sketch : {"0#a(0@a)", "0(0#a(0(0@a)))"}) {
    EXPECT_THAT(Said(Check({.claim = {.lower = 1}, .graph = SketchGraph(sketch)}, view)),
                HasSubstr("cycle"));
  }
}

TEST(Checker, RefusesAnEndlessLine) {
  RulesViewOf<Treadmill> view({}, 0);
  const std::string graph(1'000'000, SketchGraph("0(0)").front());
  const Ruling ruling = Check({.claim = {.lower = 1}, .graph = graph}, view);
  EXPECT_EQ(ruling.fault.value().line.size(), kMaxLineMoves);
  EXPECT_THAT(ruling.fault->reason, HasSubstr("the line passes"));
}

// Were the leaves' cost paid, this would take 1,000 seconds.
TEST(Checker, PaysForNoLeaf) {
  constexpr Move kWidth = 100'000;
  std::string graph;
  AppendNode({0, Kind::kBranch, true}, graph);
  for (Move move = 0; move < kWidth; ++move)
    AppendNode({move, Kind::kLeaf, move + 1 == kWidth}, graph);
  EXPECT_EQ(Judged(FileOf({"generated", "width=100000,depth=1,cost=10ms", {.upper = 0}, graph})),
            "true");
}

}  // namespace
}  // namespace cutnode::proof
