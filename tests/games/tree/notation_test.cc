#include <gmock/gmock.h>

#include "fixtures.h"
#include "games/tree/notation/outline.h"

namespace cutnode::tree {
namespace {

using testing::HasSubstr;

Value ValueOf(Source source) {
  const TreeGame game = MustOpen(std::move(source));
  return Minimax(game, game.Root());
}

std::string Canonical(Source source) {
  const TreeGame game = MustOpen(std::move(source));
  return game.Text(game.Root(), {});
}

constexpr std::string_view kManualExample = R"(
    {"player": "min", "children": [
      {"name": "left", "id": "x", "children": [3, 5]},
      {"name": "right", "player": "min", "children": [4, {"name": "back", "ref": "x"}]}]})";

TEST(TreeNotation, GivesKnownValues) {
  EXPECT_EQ(ValueOf(TreeFamily::kInfo.example), 3);
  EXPECT_EQ(ValueOf("[[[[41,5],[12,90]],[[101,80],[20,30]]],[[[10,80],[36,35]],[[50,36],[25,3]]]]"),
            35);
  EXPECT_EQ(ValueOf(kManualExample), 4);
  EXPECT_EQ(ValueOf("-4"), -4);
}

TEST(TreeNotation, NegatesTheLeastLeafForMin) {
  const TreeGame game = MustOpen("[-2147483648,2147483647]");
  const TreeGame::State leaf = game.Play(game.Root(), 0);
  EXPECT_EQ(game.Outcome(leaf), Value{1} << 31);
  EXPECT_EQ(game.StaticBounds(leaf), (Bounds{-Value{INT32_MAX}, Value{1} << 31}));
  EXPECT_EQ(game.StaticBounds(game.Root()), (Bounds{INT32_MIN, INT32_MAX}));
}

TEST(TreeNotation, ReadsTheWaysThatPeopleWrite) {
  for (const std::string_view text : {
           "\xef\xbb\xbf[ [3,\t5],\r\n 2 ]\r\n",
           "[[3.0,5],2.00]",
           R"({"player":"MAX","name":"root","children":[[3,5],{"value":2}]})",
           R"([{"value":null,"children":[3,5]},{"name":null,"value":2,"children":[]}])",
           R"([[{"id":1,"value":3},5],2])",
       }) {
    EXPECT_EQ(Canonical(text), "[[3,5],2]") << text;
  }
}

TEST(TreeNotation, SharesNodesInAnyOrder) {
  const std::string canonical = R"([{"id":"n1","children":[1,2]},{"ref":"n1"}])";
  EXPECT_EQ(Canonical(R"([{"ref":"x"},{"children":[1,2],"id":"x"}])"), canonical);
  EXPECT_EQ(Canonical(R"([{"id":7,"children":[1,2]},"7"])"), canonical);
}

TEST(TreeNotation, ReferenceTakesOrReplacesTheName) {
  const TreeGame game = MustOpen(
      R"([["x",{"ref":"x","name":"b"},{"ref":"x","name":""}],{"id":"x","name":"a","value":1}])");
  for (const TreeGame& copy : {game, MustOpen(game.Text(game.Root(), {}))}) {
    const TreeGame::State state = copy.Play(copy.Root(), 0);
    EXPECT_EQ(copy.MoveName(state, 0), "a");
    EXPECT_EQ(copy.MoveName(state, 1), "b");
    EXPECT_EQ(copy.MoveName(state, 2), "2");
  }
}

TEST(TreeNotation, SharedNodeHasAKeyAndValueForEachSide) {
  const TreeGame game = MustOpen(R"([{"id":"x","children":[1,9]},["x"],"x"])");
  const TreeGame::State for_min = game.Play(game.Root(), 0);
  const TreeGame::State for_max = game.Play(game.Play(game.Root(), 1), 0);
  EXPECT_EQ(Minimax(game, for_min), 1);
  EXPECT_EQ(Minimax(game, for_max), 9);
  EXPECT_NE(game.KeyOf(for_min), game.KeyOf(for_max));
  EXPECT_EQ(game.KeyOf(for_min), game.KeyOf(game.Play(game.Root(), 2)));
}

TEST(TreeNotation, EachTreeHasItsOwnIdentity) {
  const TreeGame game = MustOpen("[1]");
  EXPECT_NE(game.Identity(), MustOpen("[1]").Identity());
  EXPECT_EQ(game.Identity(), TreeGame(game).Identity());
}

TEST(TreeNotation, ParsesMovesByNameElseIndex) {
  const TreeGame game = MustOpen(R"([{"name":"2","value":1},5,{"name":"é \"<b>","value":1}])");
  EXPECT_EQ(*game.ParseMove(game.Root(), "2"), 0);
  EXPECT_EQ(*game.ParseMove(game.Root(), "1"), 1);
  EXPECT_EQ(*game.ParseMove(game.Root(), "é \"<b>"), 2);
  for (const std::string_view text : {"0", "3", "", "01", "-1", "4294967297"}) {
    EXPECT_THAT(game.ParseMove(game.Root(), text).status().ToString(),
                HasSubstr(R"(the moves are "2", "1", )"));
  }
}

TEST(TreeNotation, DrawsAnOutline) {
  const TreeGame game = MustOpen(kManualExample);
  EXPECT_EQ(game.Draw(game.Root()), R"(Min
  left: Max
    0: 3
    1: 5
  right: Min
    0: 4
    back: Max
      0: 3
      1: 5
)");
}

TEST(TreeNotation, TakesTheGreatestDepth) {
  const std::string text = Nested(kMaxDepth, "7");
  EXPECT_EQ(Canonical(text), text);
  EXPECT_EQ(Canonical(Ladder(kMaxDepth, 1)), text);
}

TEST(TreeNotation, WritesExponentiallyManyPathsOnce) {
  const TreeGame game = MustOpen(Canonical(Ladder(kMaxDepth, 2)));
  EXPECT_EQ(game.graph().nodes.size(), kMaxDepth + 1);
  EXPECT_EQ(game.Height(game.Root()), kMaxDepth);
  EXPECT_LE(std::ranges::count(game.Draw(game.Root()), '\n'), kMaxOutlineLines);
}

TEST(TreeNotation, SummarizesWhatIsTooLong) {
  for (const uint32_t width : {5'000, 100'000}) {
    const TreeGame game = MustOpen(Ladder(2, width));
    EXPECT_THAT(game.Text(game.Root(), {}), testing::StartsWith("(too long to print: Max "));
    EXPECT_THAT(game.Draw(game.Root()), HasSubstr(std::to_string(width - 20) + " more\n"));
  }
}

}  // namespace
}  // namespace cutnode::tree
