#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "absl/strings/str_replace.h"
#include "engine/engine.h"
#include "games/othello/notation/notation.h"
#include "games/othello/notation/record.h"
#include "tests/search/requests.h"

namespace cutnode::othello {
namespace {

using testing::HasSubstr;

const std::string kStartCells = std::string(27, '-') + "OX------XO" + std::string(27, '-');
// Black has no move after these, and White then plays e3.
const std::string kBeforePass = "d3c3b3b2f5a3a1c1";

// The position in canonical form, or the refusal.
std::string Read(const std::string& text) {
  const absl::StatusOr<Description> description = Engine::Describe({"othello", text});
  return description.ok() ? description->position : Refusal(description.status());
}

std::string Ggf(const std::string& moves, const std::string& type = "8") {
  std::string rows;
  for (size_t row = 0; row < 8; ++row)
    rows += absl::StrReplaceAll(kStartCells.substr(8 * row, 8), {{"X", "*"}}) + " ";
  return "(;GM[Othello]PC[GGS/os]PB[a;b]PW[c)d]TY[" + type + "]RE[+2.000]\nBO[8 " + rows + "*]" +
         moves + ";)";
}

TEST(OthelloNotation, NoTextIsTheStart) { EXPECT_EQ(Read(""), kStartCells + " X"); }

TEST(OthelloNotation, EveryWayToWriteAGameGivesOnePosition) {
  const std::string expected =
      std::string(18, '-') + "X--------XX------OXX-----O" + std::string(20, '-') + " O";
  for (const std::string& text :
       {std::string("f5d6c3"), std::string(" F5 D6 C3 "), std::string("F5d6, c3"),
        std::string("f5-d6-c3"), std::string("1. f5 d6\r\n2. c3"), kStartCells + " X f5d6c3",
        kStartCells + "Xf5 d6 c3;", kStartCells + " Black; f5d6c3 % the Tiger",
        Ggf("B[F5//0.01]W[d6/-1.50/3]B[c3]"), Ggf("B[f5] W[d6] B[c3]", "s8r20"),
        std::string("(; B[f5]W[d6]B[c3] ;)"), expected}) {
    EXPECT_EQ(Read(text), expected) << text;
  }
}

TEST(OthelloNotation, CellsHaveSeveralSpellings) {
  const std::string line = kStartCells + " X";
  for (const auto& [black, white, none] :
       {std::tuple("*", "O", "-"), {"b", "w", "."}, {"x", "o", "."}, {"B", "W", "-"}}) {
    EXPECT_EQ(Read(absl::StrReplaceAll(line, {{"X", black}, {"O", white}, {"-", none}})), line);
  }
  std::string rows;
  for (size_t row = 0; row < 8; ++row) rows += kStartCells.substr(8 * row, 8) + "\n";
  EXPECT_EQ(Read(rows + "white"), kStartCells + " O");
  EXPECT_EQ(Read(Read("d3c3").substr(0, 64) + " b b3"), Read("d3c3b3"));
}

TEST(OthelloNotation, APassMayBeWrittenOrLeftOut) {
  const std::string expected = Read(kBeforePass + "e3");
  ASSERT_THAT(expected, testing::EndsWith(" X"));
  for (const char* pass : {"PA", "pa", "PS", "--", " -- ", "pass", " Pass "}) {
    EXPECT_EQ(Read(kBeforePass + pass + "e3"), expected) << pass;
  }
  EXPECT_EQ(Read(Read(kBeforePass) + " --e3"), expected);
  const std::string before = "B[d3]W[c3]B[b3]W[b2]B[f5]W[a3]B[a1]W[c1]";
  EXPECT_EQ(Read(Ggf(before + "B[PA//1]W[e3]")), expected);
  EXPECT_EQ(Read(Ggf(before + "W[e3]")), expected);
  EXPECT_EQ(Record::Read(kBeforePass + "e3")->moves()[8], kPass);
  EXPECT_THAT(Engine::Describe({"othello", kBeforePass})->legal_moves,
              testing::ElementsAre("pass"));
}

TEST(OthelloNotation, AnObfLineCarriesItsAnswer) {
  const std::string line = kStartCells + " X; D3:+2; c4:+2; F5:-4; --:-127;";
  const Expected expected =
      MustSearch(*NewEngine(), "othello", line, {.options = {.limits = {.depth = 1}}}).expected;
  EXPECT_EQ(expected.value, 2);
  EXPECT_THAT(expected.best_moves, testing::IsEmpty()) << "e6, which has no score, may be as good";
  EXPECT_THAT(expected.avoid_moves, testing::ElementsAre("f5"));
  EXPECT_EQ(expected.move_values.size(), 3);
  EXPECT_THAT(Record::Read(line + "E6:+0;")->expected().best_moves,
              testing::ElementsAre("d3", "c4"));
}

TEST(OthelloNotation, ARefusalNamesThePlaceAndTheMend) {
  const std::string wipeout = "d3c3b3d2e1d6d7e3f4";
  std::string odd_cell = kStartCells + " X";
  odd_cell[10] = '?';
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"f5d4", "move 2: d4 is taken; White can play f4, d6, f6"},
           {"f5a1", "move 2: a1 turns no disc; White can play"},
           {"f5 i9", "move 2: \"i9\" is not a move; use a1 to h8"},
           {"f5d66", "move 2: \"d66\" is not a move"},
           {"f5d", "move 2: \"d\" is not a move"},
           {"% a comment", "only a comment"},
           {"f5 pass", "move 2: a pass is allowed only with no other move"},
           {wipeout + "a1", "move 10: the game is already over"},
           {kStartCells, "the side to move is missing"},
           {kStartCells + " b3", "the side to move is missing"},
           {kStartCells.substr(1) + " X", "the board has 63 cells"},
           {kStartCells.substr(5) + " X; D3:+0;", "the board has 59 cells"},
           {kStartCells + "- X", "the board has 65 cells"},
           {kStartCells + "X O", "the board has 65 cells"},
           {odd_cell, "cell 11 (c2) is \"?\""},
           {kStartCells + " X; A1:+2;", "score \"A1:+2\": a1 turns no disc"},
           {kStartCells + " X; D3:+66;", "a number from -64 to 64"},
           {kStartCells + " X; D3:+2; D3:+4", "has a score already"},
           {Ggf("W[f5]"), "move 1: it is marked as White's, but Black is to move"},
           {Ggf("", "8a"), "only plain Othello"},
           {Ggf("", "10"), "only plain Othello"},
           {Ggf("B[f5]").substr(0, 100), "cut short"},
           {Ggf("") + Ggf(""), "one game at a time"},
           {"(;GM[Chess];)", "not Othello"},
           {"(;BO[10 ----];)", "only 8x8"}}) {
    EXPECT_THAT(Read(text), HasSubstr(cause)) << text;
  }
  EXPECT_EQ(Read(wipeout + " PA PA"), Read(wipeout));
  EXPECT_EQ(Engine::Describe({"othello", wipeout})->outcome, -64);
}

}  // namespace
}  // namespace cutnode::othello
