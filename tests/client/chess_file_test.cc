#include <fmt/core.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <vector>

#include "position_files.h"

namespace cutnode::client {
namespace {

using namespace std::string_view_literals;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<std::string> ChessPositions(std::string_view bytes) {
  return PositionsIn("chess", bytes);
}

TEST(ChessFile, KeepsTheOperationsOfEpd) {
  EXPECT_THAT(ChessPositions("# mates [easy]\n"
                             "k7/8/8/8/8/8/8/K6Q w - - bm #3; id \"a # {b\";\n"
                             "k7/8/8/8/8/8/8/K6Q w - - ; bm Qh8#; id X.1\0\n"
                             "k7/8/8/8/8/8/8/K6Q w - - 0 1 # a note\n"sv),
              ElementsAre("2: k7/8/8/8/8/8/8/K6Q w - - bm #3; id \"a # {b\";",
                          "3: k7/8/8/8/8/8/8/K6Q w - - ; bm Qh8#; id X.1",
                          "4: k7/8/8/8/8/8/8/K6Q w - - 0 1"));
}

TEST(ChessFile, JoinsTheLinesOfEachGame) {
  EXPECT_THAT(
      ChessPositions("\ufeff[Event \"A\"]\r\n[Site \"x]; {y\"]\r\n\r\n1. e4 e5\r\n\r\nNf3 1-0\r\n"
                     "[Event \"B\"] 1. f3 e5 2. g4 Qh4# 0-1 {mate}\n"
                     "[Event \"no result\"]\n1. d4\n"
                     "[Event \"no moves\"]\n\n"
                     "[Event \"last\"]\n1. c4 (1. e4\n1... e5 *) c5\n"
                     "k7/8/8/8/8/8/8/K6Q w - -"),
      ElementsAre("1: [Event \"A\"] [Site \"x]; {y\"] 1. e4 e5 Nf3 1-0",
                  "7: [Event \"B\"] 1. f3 e5 2. g4 Qh4# 0-1", "8: [Event \"no result\"] 1. d4",
                  "10: [Event \"no moves\"]", "12: [Event \"last\"] 1. c4 (1. e4 1... e5 *) c5",
                  "15: k7/8/8/8/8/8/8/K6Q w - -"));
}

TEST(ChessFile, DropsCommentsWhateverTheyHold) {
  EXPECT_THAT(ChessPositions("% {\n[White \"M\xfcller\"]\n"
                             "1. e4 { # 1-0 \"sch\xf6n\n\n[%clk 0:01:00] ;} e5 ; {\n"
                             "# [note\n2. Nf3 # {\n*\n"),
              ElementsAre("2: [White \"M?ller\"] 1. e4 e5 2. Nf3 *"));
}

TEST(ChessFile, TellsAListOfOpeningsFromAGameWithoutTags) {
  EXPECT_THAT(ChessPositions("1. e4 e5\n1. d4\nc4 c5\ne2e4\n"
                             "1. e4 e5 2.\nNf3 Nc6\nBb5\n\n"
                             "1. e4\ne5 2. d4 1/2-1/2\nd4"),
              ElementsAre("1: 1. e4 e5", "2: 1. d4", "3: c4 c5", "4: e2e4",
                          "5: 1. e4 e5 2. Nf3 Nc6 Bb5", "9: 1. e4 e5 2. d4 1/2-1/2", "11: d4"));
}

TEST(ChessFile, LosesOnlyTheGameThatIsBroken) {
  std::string endless = "[Event \"C\"]\n";
  for (int line = 0; line < 5000; ++line) endless += "Nf3 Nf6 Ng1 Ng8\n";
  EXPECT_THAT(ChessPositions("[Event \"A\"]\n1. e4 {oops\ne5 *\n"
                             "[Event \"B\"]\n1. \xe9"
                             "4 *\n" +
                             endless + "[Event \"D\"]\n1. d4 {fine} *\n"),
              ElementsAre("1: ! the comment that starts in line 2 has no closing brace",
                          HasSubstr("4: ! this is not text"), HasSubstr("6: ! a game may have"),
                          "5007: [Event \"D\"] 1. d4 *"));
}

TEST(ChessFile, AnswersAPipeThatStaysOpen) {
  int ends[2];
  ASSERT_EQ(pipe(ends), 0);
  PositionFile file = OpenDescriptor("chess", ends[0]);
  const auto answer = [&](std::string_view text) {
    EXPECT_EQ(write(ends[1], text.data(), text.size()), std::ssize(text));
    return Numbered(file.NextChunk());
  };
  EXPECT_THAT(answer("1. e4 e5\n"), ElementsAre("1: 1. e4 e5"));
  EXPECT_THAT(answer("d4\n[Event \"A\"]\n1. c4\n"), ElementsAre("2: d4"));
  EXPECT_THAT(answer("c5 *\n"), ElementsAre("3: [Event \"A\"] 1. c4 c5 *"));
  for (const int end : ends) close(end);
}

}  // namespace
}  // namespace cutnode::client
