// The file format of books.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <string>

#include "common/book/book_file.h"
#include "tests/search/trial.h"

namespace cutnode::book {
namespace {

using testing::HasSubstr;

std::string RandomKey(Dice& dice, size_t bytes) {
  std::string key(bytes, '\0');
  for (char& byte : key) byte = static_cast<char>(dice.Pick({0, 1, 2, 127, 128, 255}));
  return key;
}

std::map<std::string, Range> RandomEntries(Dice& dice, size_t key_bytes, int count) {
  const auto value = [&] {
    return dice.OneIn(4) ? dice.Pick({-Range::kWidest, Range::kWidest}) : dice.Between(-70, 70);
  };
  std::map<std::string, Range> entries;
  while (count-- > 0) {
    const auto [lower, upper] = std::minmax({value(), value()});
    entries[RandomKey(dice, key_bytes)] = {lower, dice.OneIn(2) ? lower : upper};
  }
  return entries;
}

std::string WithChecksum(std::string file) {
  file.resize(file.size() - 4);
  const uint32_t sum = Checksum(file);
  for (int byte = 0; byte < 4; ++byte) file += static_cast<char>(sum >> 8 * byte);
  return file;
}

TEST(BookFile, FindsWhatWasWrittenAndNothingElse) {
  for (int seed = 0; seed < 200; ++seed) {
    Dice dice(seed);
    const size_t key_bytes = dice.Pick({1, 3, 7, 200});
    const auto entries = RandomEntries(dice, key_bytes, dice.Pick({1, 32, 33, 500}));
    const Header header{"game:9", "a position", 3, 5};
    const std::string bytes = Write(header, entries);
    const File file = File::Open(bytes).value();
    EXPECT_EQ(file.header(), header);
    std::map<std::string, Range> listed;
    file.ForEach([&](const std::string& key, Range range) { listed[key] = range; });
    ASSERT_EQ(listed, entries);
    for (const auto& [key, range] : entries) ASSERT_EQ(file.Find(key), range);
    for (int round = 0; round < 100; ++round) {
      const std::string key = RandomKey(dice, key_bytes + dice.Between(-1, 1));
      ASSERT_EQ(file.Find(key).has_value(), entries.contains(key));
    }
  }
}

TEST(BookFile, AnyCutAndAnyChangedByteIsRefused) {
  Dice dice(1);
  const std::string bytes = Write({"game"}, RandomEntries(dice, 4, 70));
  for (size_t at = 0; at < bytes.size(); ++at) {
    EXPECT_FALSE(File::Open(std::string_view(bytes).substr(0, at)).ok()) << at;
    std::string changed = bytes;
    changed[at] ^= static_cast<char>(1 << at % 8);
    EXPECT_FALSE(File::Open(changed).ok()) << at;
  }
  EXPECT_FALSE(File::Open(bytes + '\n').ok());
}

TEST(BookFile, ARefusalNamesItsCause) {
  const std::string bytes = Write({"game"}, {{"ab", {1, 1}}, {"cd", {2, 2}}});
  const auto refusal = [](const std::string& file) {
    return std::string(File::Open(file).status().message());
  };
  const auto replaced = [&](std::string_view old, std::string_view with) {
    return std::string(bytes).replace(bytes.rfind(old), old.size(), with);
  };
  EXPECT_THAT(refusal("4453 -2\n"), HasSubstr("not a cutnode book"));
  EXPECT_THAT(refusal(replaced("book\n\x01", "book\n\x02")), HasSubstr("version 2"));
  EXPECT_THAT(refusal(replaced("cd", "ce")), HasSubstr("checksum"));
  EXPECT_THAT(refusal(WithChecksum(replaced("cd", "aa"))), HasSubstr("entry 2 is out of order"));
}

}  // namespace
}  // namespace cutnode::book
