#include "common/units.h"

#include <gmock/gmock.h>

namespace cutnode {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

TEST(Units, ReadsSizes) {
  for (const char* text : {"67108864", "64MiB", "64M", "64Mi", " 64 mib\r\n", "0.0625GiB"}) {
    EXPECT_EQ(ParseBytes(text).value_or(0), 64 << 20) << text;
  }
  EXPECT_EQ(*ParseBytes("1.5GB"), 1'500'000'000);
}

TEST(Units, RefusesWhatIsNoSize) {
  for (const char* text : {"", "MiB", "-1", "1e3", "1.2.3M", "1G 2M", "1 2", "1,5G", "nan", "3x"}) {
    EXPECT_THAT(ParseBytes(text).status().ToString(), HasSubstr("not a size")) << text;
  }
  EXPECT_THAT(ParseBytes("99999999999TiB").status().ToString(), HasSubstr("too large"));
}

TEST(Units, ReadsDurations) {
  EXPECT_EQ(*ParseDuration("0"), 0s);
  EXPECT_EQ(*ParseDuration("200ms"), 200ms);
  EXPECT_EQ(*ParseDuration(" 1.5 S "), 1500ms);
  EXPECT_EQ(*ParseDuration("1h 30min"), 90min);
  EXPECT_EQ(*ParseDuration("0.1ns"), 1ns);
}

TEST(Units, RefusesWhatIsNoDuration) {
  for (const char* text : {"", "5", "-1s", "s", "1m30", "1 day", "inf"}) {
    EXPECT_THAT(ParseDuration(text).status().ToString(), HasSubstr("not a duration")) << text;
  }
  EXPECT_THAT(ParseDuration("1000000h").status().ToString(), HasSubstr("too long"));
}

TEST(Units, FormatsSizes) {
  EXPECT_EQ(FormatBytes(0), "0B");
  EXPECT_EQ(FormatBytes(64 << 20), "64MiB");
  EXPECT_EQ(FormatBytes(1'500'000'000), "1.4GiB");
}

}  // namespace
}  // namespace cutnode
