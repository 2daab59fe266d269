#include <gmock/gmock.h>

#include <set>

#include "fixtures.h"

namespace cutnode::generated {
namespace {

std::string Canonical(Source source) {
  const Opened opened = MustOpen(std::move(source));
  return opened.game.Text(opened.state, opened.history);
}

std::string Refusal(std::string_view variant, Source source) {
  const absl::Status status = GeneratedFamily::Open(variant, std::move(source)).status();
  return absl::IsInvalidArgument(status) ? std::string(status.message()) : "not refused";
}

TEST(GeneratedSpec, KeepsItsDefaults) {
  const std::string_view standard =
      "model=prescribed,width=8,depth=10,seed=1,value=0,first_best=0.9,range=100";
  EXPECT_EQ(Canonical(""), standard);
  EXPECT_EQ(Canonical(GeneratorSpec{}), standard);
  EXPECT_EQ(MustOpen(GeneratedFamily::kInfo.example).expected.value, 17);
}

TEST(GeneratedSpec, ReadsTheWaysThatPeopleWrite) {
  const std::string_view canonical =
      "model=prescribed,width=2..5,depth=3,seed=9,value=4,first_best=0.25,range=7,"
      "leaf_cost_us=2000";
  EXPECT_EQ(Canonical(canonical), canonical);
  EXPECT_EQ(Canonical("\xef\xbb\xbf Model = Prescribed, width=2-5, cost=2ms, range=7,\n"
                      "seed=9, depth=3, value=+4, first-best=.25,\r\n"),
            canonical);
  EXPECT_EQ(Canonical(GeneratorSpec{Model::kPrescribed, 2, 5, 3, 9, 4, 0.25, 7, 2000}), canonical);
  EXPECT_THAT(Canonical("cost=50us"), testing::EndsWith(",leaf_cost_us=50"));
}

TEST(GeneratedSpec, TextAfterMovesReadsBack) {
  for (const char* text : {"model=incremental,width=2..5,depth=4", "depth=4,first_best=1e-7"}) {
    Opened opened = MustOpen(text);
    while (!opened.game.Outcome(opened.state)) {
      opened.history.push_back(*opened.game.ParseMove(opened.state, "1"));
      opened.state = opened.game.Play(opened.state, 1);
      const Opened reread = MustOpen(opened.game.Text(opened.state, opened.history));
      EXPECT_EQ(reread.history, opened.history);
      EXPECT_EQ(reread.game.Identity(), opened.game.Identity());
      EXPECT_EQ(reread.game.KeyOf(reread.state), opened.game.KeyOf(opened.state));
    }
    EXPECT_THAT(opened.game.Text(opened.state, opened.history), testing::EndsWith(",path=1.1.1.1"));
  }
}

TEST(GeneratedSpec, IdentityFollowsEveryParameterThatAffectsValues) {
  std::set<uint64_t> checks;
  for (const char* text : {"", "model=independent", "model=incremental", "width=7..8", "width=8..9",
                           "depth=9", "seed=2", "value=-1", "first_best=0.8", "range=99"}) {
    EXPECT_TRUE(checks.insert(MustOpen(text).game.Identity().check).second) << text;
  }
}

TEST(GeneratedSpec, DrawsTheNode) {
  const Opened inner = MustOpen("path=0");
  EXPECT_EQ(inner.game.Draw(inner.state), "Min (width 8, depth 9)\n");
  const Opened leaf = MustOpen("depth=1,path=1");
  EXPECT_EQ(leaf.game.Draw(leaf.state), "Leaf: -42\n");
}

TEST(GeneratedSpec, RefusalNamesTheKeyAndTheMend) {
  const std::pair<std::string_view, std::string_view> cases[] = {
      {"8", R"("8" is not a setting; write key=value)"},
      {"widht=8", R"(unknown key "widht"; the keys are model, width, )"},
      {"seed=1,seed=2", "seed: given twice"},
      {"width=8 depth=2", R"(width: cannot read "8 depth=2"; put commas)"},
      {"model=random", R"(model: cannot read "random"; give independent, )"},
      {"width=0", "width: 0 is out of range; give 1 to 1000000"},
      {"width=2..1000001", "width: 1000001 is out of range"},
      {"width=-3", "width: cannot read"},
      {"width=5..2", "width: the range 5..2 is empty"},
      {"depth=1001", "depth: 1001 is out of range"},
      {"depth=", "depth: cannot read"},
      {"seed=18446744073709551616", "seed: cannot read"},
      {"first_best=90", "first_best: 90 is not a chance"},
      {"first_best=nan", "first_best: nan is not a chance"},
      {"cost=11ms", "leaf_cost_us: 11000 is out of range"},
      {"cost=4294968ms", "leaf_cost_us: cannot read"},
      {"range=0", "range: 0 leaves no room"},
      {"model=independent,value=0", "value: the independent model has no such parameter"},
      {"model=incremental,first_best=1", "first_best: the incremental model has no such"},
      {"model=independent,range=2147483648", "range: with 2147483648, leaves could pass"},
      {"model=incremental,depth=1000,range=2147484",
       "range: with 2147484, leaves could pass 32 bits; give at most 2147483"},
      {"depth=1,range=1,value=-2147483648", "value: with -2147483648 at the root"},
      {"depth=2,range=1,value=2147483647", "value: with 2147483647 at the root"},
      {"path=0.8", R"(path: move 2: "8" is not a move here; give a child's index from 0 to 7)"},
      {"depth=1,path=0.0", "path: move 2: the game is already over"},
      {"path=0.", "path: cannot read"},
  };
  for (const auto& [text, start] : cases) {
    EXPECT_THAT(Refusal("", text), testing::StartsWith(std::string(start)));
  }
  EXPECT_THAT(Refusal("big", ""), testing::HasSubstr("no variant"));
  EXPECT_THAT(Refusal("", FlatTree{}), testing::HasSubstr(R"(the game "tree")"));
}

}  // namespace
}  // namespace cutnode::generated
