#include "client/formats/column_lines.h"

#include <gtest/gtest.h>

#include <initializer_list>

namespace cutnode::client {
namespace {

std::string Among(std::initializer_list<std::string_view> others, const std::string& line) {
  ShortLines lines;
  lines.Observe(line);
  for (const std::string_view other : others) lines.Observe(other);
  return lines.Settle(line);
}

TEST(ShortLines, TakeTheReadingThatTheFileShows) {
  EXPECT_EQ(Among({"4453 -2"}, "7 2"), "7 +2");
  EXPECT_EQ(Among({"44 2"}, "7\t2"), "7 +2");
  EXPECT_EQ(Among({"4453,-2"}, "7,2"), "7 +2");
  EXPECT_EQ(Among({"4 4 5 3"}, "7 2"), "7,2");
  EXPECT_EQ(Among({"10 4 5"}, "10 2"), "10,2");
}

TEST(ShortLines, StayAsTheyAreWithoutClearEvidence) {
  EXPECT_EQ(Among({}, "7 2"), "7 2");
  EXPECT_EQ(Among({"4453", "6 1"}, "7 2"), "7 2");
  EXPECT_EQ(Among({"4453 -2", "4 4 5 3"}, "7 2"), "7 2");
  EXPECT_EQ(Among({"4453 -2"}, "7,2"), "7,2");
}

TEST(ShortLines, LeaveOtherLinesAlone) {
  EXPECT_EQ(Among({"4 4 5 3"}, "7 -2"), "7 -2");
  EXPECT_EQ(Among({"4453 -2"}, "77 2"), "77 2");
}

}  // namespace
}  // namespace cutnode::client
