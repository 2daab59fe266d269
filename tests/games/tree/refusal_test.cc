#include <gmock/gmock.h>

#include "fixtures.h"

namespace cutnode::tree {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST(TreeRefusal, GivesTheColumnAndTheCause) {
  struct Case {
    std::string_view text;
    int column;
    std::string_view cause;
  };
  const Case cases[] = {
      {"[1,[]]", 4, "a node has no children"},
      {"[1, 2.5]", 5, R"("2.5" is not a leaf's value)"},
      {"[1.00000000000000000001]", 2, R"("1.00000000000000000001" is not)"},
      {"[1e999]", 6, "not valid JSON"},
      {"[2147483648]", 2, "2147483648 is not a leaf's value"},
      {"[-2147483649]", 2, "-2147483649 is not a leaf's value"},
      {"[18446744073709551615]", 2, "18446744073709551615 is not"},
      {"[[1],null]", 6, "null is not a node"},
      {"true", 1, "true is not a node"},
      {R"([1,"3"])", 4, R"(no node has the id "3")"},
      {R"({"ref":"x"})", 1, R"(no node has the id "x")"},
      {R"({"value":"3"})", 10, R"(the string "3" is not a leaf's value)"},
      {R"({"value":[3]})", 10, "a list is not a leaf's value"},
      {R"({"children":{}})", 13, "an object is not a list of children"},
      {R"({"children":3})", 13, "3 is not a list of children"},
      {R"({"player":"white"})", 11, R"("white" is not a player)"},
      {R"({"name":"é","kids":[1]})", 13, R"(unknown key "kids"; the keys are name, player, )"},
      {R"({"value":1,"value":2})", 12, R"("value" is given twice)"},
      {R"([{"value":1,"children":[2]}])", 2, "a node has both"},
      {R"([{"id":"x","children":[1,["x"]]}])", 26, "child 0 leads back to line 1, column 2"},
      {R"([{"id":1,"value":1},{"id":1,"value":2}])", 21, "the node at line 1, column 2 has the id"},
      {R"([{"id":1,"value":1},{"ref":1,"value":2}])", 21, R"("ref" goes with "name" alone)"},
      {R"([{"ref":1,"children":[2]}])", 2, R"("ref" goes with "name" alone)"},
      {R"([{"name":"a","value":1},{"name":"a","value":2}])", 1, "children 0 and 1 both go by"},
      {R"([{"name":"1","value":1},2])", 1, R"(children 0 and 1 both go by "1")"},
      {R"([{"name":"\u001b[2J","value":1}])", 2, R"(the name "\x1b[2J" cannot be printed)"},
      {R"([{"name":"\u009b","value":1}])", 2, R"(the name "\xc2\x9b" cannot be printed)"},
      {"[1,2] [3]", 7, "more text follows the tree"},
      {"[1,2] 345", 7, "more text follows the tree"},
      {"[1],", 4, "more text follows the tree"},
      {"5x", 2, "more text follows the tree"},
      {std::string_view("[1]\0[2]", 7), 4, "the text holds a NUL"},
      {"[[1,2]", 7, "the text ends too soon"},
      {"[1,2,]", 6, R"(not valid JSON at "]")"},
      {"[1,x]", 4, R"(not valid JSON at "x]" (invalid literal))"},
  };
  for (const Case& c : cases) {
    EXPECT_THAT(Refusal(c.text), StartsWith("line 1, column " + std::to_string(c.column) + ": " +
                                            std::string(c.cause)));
  }
  EXPECT_THAT(Refusal("[\r\n  [1, 2],\r\n  []\r\n]"), StartsWith("line 3, column 3: "));
}

TEST(TreeRefusal, GivesTheIndexInAList) {
  const PlainNode leaf = {.value = 1};
  const auto refusal = [](const std::vector<PlainNode>& nodes) { return Refusal(Flatten(nodes)); };
  EXPECT_THAT(refusal({}), HasSubstr("no nodes"));
  EXPECT_THAT(refusal({{{1}}, {}}), StartsWith("node 1: a node has no children"));
  EXPECT_THAT(refusal({{{1}, 5}, leaf}), StartsWith("node 0: a node has both"));
  EXPECT_THAT(refusal({{{1, 2}}, leaf}), StartsWith("node 0: child 1 is node 2, which does not"));
  EXPECT_THAT(refusal({{{1}}, {{2}}, {{1}}}), StartsWith("node 2: child 0 leads back to node 1"));
  EXPECT_THAT(refusal({leaf, leaf, {{0, 1}}}), StartsWith("node 2: child 0 is node 0, the root"));
  EXPECT_THAT(refusal({{{1, 1}}, {.value = 1, .name = "a"}}), StartsWith("node 0: children 0 and"));
  EXPECT_THAT(refusal({{.value = 1, .name = "\xff"}}), HasSubstr("cannot be printed"));
  EXPECT_THAT(Refusal(FlatTree{.nodes = {{.children_end = 1}}}), HasSubstr("outside"));
}

TEST(TreeRefusal, SaysWhatToSendInstead) {
  EXPECT_THAT(Refusal(" \n"), HasSubstr("[[3,5],[2,9]]"));
  EXPECT_THAT(Refusal(GeneratorSpec{}), HasSubstr(R"(the game "generated")"));
  EXPECT_THAT(TreeFamily::Open("big", "1").status().ToString(), HasSubstr("no variant"));
}

TEST(TreeRefusal, StopsPastTheLongestName) {
  const auto named = [](size_t bytes) {
    return Flatten({{{1}}, {.value = 1, .name = std::string(bytes, 'a')}});
  };
  const TreeGame game = MustOpen(named(kMaxNameBytes));
  EXPECT_EQ(game.MoveName(game.Root(), 0).size(), kMaxNameBytes);
  EXPECT_THAT(Refusal(named(kMaxNameBytes + 1)), HasSubstr("is too long"));
}

TEST(TreeRefusal, StopsPastTheGreatestDepth) {
  EXPECT_THAT(Refusal(Nested(kMaxDepth + 1, "1")), HasSubstr("too deep"));
  EXPECT_THAT(Refusal(std::string(1'000'000, '[')), StartsWith("line 1, column 1002: "));
  EXPECT_THAT(Refusal(Ladder(kMaxDepth + 1, 2)), StartsWith("node 0: the tree is too deep"));
  EXPECT_THAT(Refusal(Ladder(100'000, 1)), HasSubstr("too deep"));
  const std::string shared = R"({"id":"x","children":)" + Nested(600, "1") + "}";
  EXPECT_THAT(Refusal("[" + shared + "," + Nested(600, R"("x")") + "]"), HasSubstr("too deep"));
}

TEST(TreeRefusal, StopsPastTheGreatestSize) {
  EXPECT_THAT(Refusal(Ladder(1, kMaxEdges + 1)), HasSubstr("too large"));
  std::string text = "[0";
  for (size_t nodes = 2; nodes < kMaxNodes; ++nodes) text += ",0";
  EXPECT_EQ(MustOpen(text + "]").graph().nodes.size(), kMaxNodes);
  EXPECT_THAT(Refusal(text + ",0]"), HasSubstr("too large"));
}

}  // namespace
}  // namespace cutnode::tree
