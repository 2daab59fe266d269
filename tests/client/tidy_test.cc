#include "client/text/tidy.h"

#include <gtest/gtest.h>

#include "client/text/display.h"

namespace cutnode::client {
namespace {

std::string Tidied(std::string_view line) { return Tidy(line).value_or("refused"); }

TEST(Tidy, DropsComments) {
  EXPECT_EQ(Tidied("#1 is easy"), "");
  EXPECT_EQ(Tidied("\ufeff  # caf\xe9"), "  ");
  EXPECT_EQ(Tidied("4453 -2 # it's \"hard"), "4453 -2 ");
}

TEST(Tidy, KeepsWhatOnlyLooksLikeAComment) {
  for (const char* line : {"bm Qh7#;", "bm #3; ep;", "bm #-3;", R"(id "a \" # b";)"}) {
    EXPECT_EQ(Tidied(line), line);
  }
}

TEST(Tidy, MakesLookalikesPlainOutsideQuotes) {
  EXPECT_EQ(Tidied("4453\u00a0\u22122\u200b\x1a"), "4453 -2");
  EXPECT_EQ(Tidied("[\"a\u00a0\u2013b\",\u00a01]"), "[\"a\u00a0\u2013b\", 1]");
}

TEST(Tidy, RefusesWhatProtobufWould) {
  for (const char* line : {"\x80", "\xc0\xaf", "\xe2\x82", "\xed\xa0\x80", "\xf4\x90\x80\x80"}) {
    EXPECT_EQ(Tidied(line), "refused");
  }
  EXPECT_EQ(Tidied(std::string_view("4\0 4", 4)), "refused");
}

TEST(UnquoteCells, KeepsEachCellWhole) {
  EXPECT_EQ(UnquoteCells(R"("4453","-2")"), "4453,-2");
  EXPECT_EQ(UnquoteCells(R"("4453";-2)"), "4453;-2");
  EXPECT_EQ(UnquoteCells(R"("w - - id ""a b"";")"), R"(w - - id "a b";)");
  for (const char* row : {R"("4,4,5",3)", R"(w - - id "a")", R"(")"}) {
    EXPECT_EQ(UnquoteCells(row), row);
  }
}

TEST(Printable, EscapesWhatCouldCommandATerminal) {
  EXPECT_EQ(Printable("a\x1b[2J\r\u009b\xff\u00e4\n"), "a\\x1b[2J\\x0d\\xc2\\x9b\\xff\u00e4\n");
}

}  // namespace
}  // namespace cutnode::client
