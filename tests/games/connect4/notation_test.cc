#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "grid.h"
#include "tests/search/requests.h"

namespace cutnode::connect4 {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Description Show(std::string game, std::string_view text) {
  return Engine::Describe({std::move(game), text}).value();
}

TEST(Connect4Notation, ReadsMovesHoweverTheyAreTyped) {
  for (const char* text : {"4453", " 4453\r\n", "4 4 5 3", "4,4,5,3", "4, 4; 5,\t3,", "ddec",
                           "D d E c", "\ufeff4453", "44 5 3"}) {
    EXPECT_EQ(Show("connect4", text).position, "4453") << text;
  }
  EXPECT_EQ(Show("connect4", "").position, "");
  EXPECT_EQ(Show("connect4", "7,2").position, "72");
}

TEST(Connect4Notation, ReadsASuiteLineAsItsPositionAndScore) {
  const std::unique_ptr<Engine> engine = NewEngine();
  const std::vector<std::tuple<std::string, std::string, std::optional<Value>>> cases = {
      {"4453 -2", "4453", -2}, {"4453 2", "4453", 2},
      {"4453,2", "4453", 2},   {"4453\t0\r", "4453", 0},
      {"7 +2", "7", 2},        {"7 0", "7", 0},
      {"4 4 5 -1", "445", -1}, {"4 4 5 1", "4451", std::nullopt}};
  for (const auto& [text, position, score] : cases) {
    const SearchResult result =
        MustSearch(*engine, "connect4", text, {.options = {.limits = {.depth = 1}}});
    EXPECT_EQ(result.position, position) << text;
    EXPECT_EQ(result.expected.value, score) << text;
  }
}

TEST(Connect4Notation, ReadsColumnsPastTheNinth) {
  EXPECT_EQ(Show("connect4:10x10", "51010").position, "5,10,10");
  EXPECT_EQ(Show("connect4:12x6", "12").position, "12");
  EXPECT_EQ(Show("connect4:12x6", "1,2").position, "1,2");
  EXPECT_EQ(Show("connect4:12x6", "11 12 1").position, "11,12,1");
  EXPECT_EQ(Show("connect4:16x7", "pak").position, "16,1,11");
}

TEST(Connect4Notation, TheCanonicalTextReadsBackAsTheSamePosition) {
  Dice dice(9);
  for (const Size size : kSizes) {
    const Grid grid(size);
    for (const int stones : {0, 1, 1, 1, 2, 2, 2, 2, 3, 12}) {
      const Description first =
          Show(NameOf(size), TextOf(grid.MovesUntil(grid.area() - stones, dice)));
      const Description second = Show(first.game, first.position);
      EXPECT_EQ(second.board, first.board) << first.game << " " << first.position;
    }
  }
}

TEST(Connect4Notation, DescribesAPosition) {
  const Description description = Show("Connect4:5X4", "11112");
  EXPECT_EQ(description.game, "connect4:5x4");
  EXPECT_EQ(description.board,
            "O . . . .\n"
            "X . . . .\n"
            "O . . . .\n"
            "X X . . .\n"
            "1 2 3 4 5\n");
  EXPECT_EQ(description.side_to_move, "O");
  EXPECT_THAT(description.legal_moves, ElementsAre("2", "3", "4", "5"));
  EXPECT_EQ(description.outcome, std::nullopt);
  EXPECT_EQ(Show("connect4:7x6", "").game, "connect4");
  EXPECT_EQ(Show("connect4", "1212121").outcome, -18);
}

TEST(Connect4Notation, RefusesABadPositionWithItsPlaceAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"4444444", "position: move 7: column 4 is full; play one of 1, 2, 3, 5, 6, 7"},
      {"448", "move 3: \"8\" is not a column; use 1 to 7"},
      {"440", "move 3: there is no column 0"},
      {"4z", "move 2: \"z\" is not a column"},
      {"4é", "move 2: \"é\" is not a column"},
      {"4-4-5", "move 2: \"-4-5\" is not a column"},
      {"12121212", "move 8: the game is already over"},
      {"7 2", "\"7 2\" is ambiguous"},
      {std::string(5000, '1'), "at most 4096 bytes"}};
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(Refusal(Engine::Describe({"connect4", text}).status()), HasSubstr(message));
  }
  EXPECT_THAT(Refusal(Engine::Describe({"connect4", FlatTree{}}).status()),
              HasSubstr("takes text"));
}

TEST(Connect4Notation, RefusesABadSize) {
  const auto refusal = [](const std::string& size) {
    return Refusal(Engine::Describe({"connect4:" + size}).status());
  };
  for (const char* size : {"3x4", "4x3", "17x4", "4x17", "11x11", "16x8", "-7x6"}) {
    EXPECT_THAT(refusal(size), HasSubstr("position.game: there is no")) << size;
  }
  for (const char* size : {"7", "7x", "x6", "7x6x5", "big", "99999999999x4"}) {
    EXPECT_THAT(refusal(size), HasSubstr("is no board size")) << size;
  }
}

}  // namespace
}  // namespace cutnode::connect4
