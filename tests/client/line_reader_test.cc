#include "client/text/line_reader.h"

#include <gmock/gmock.h>
#include <unistd.h>

#include <random>
#include <vector>

namespace cutnode::client {
namespace {

using testing::ElementsAre;

// The lines that a reader finds in a pipe that delivers `bytes` in random pieces.
std::vector<std::string> ReadInPieces(std::string_view bytes, unsigned seed,
                                      size_t max_line_bytes = 100) {
  int ends[2];
  EXPECT_EQ(pipe(ends), 0);
  const auto reader = *LineReader::Open("/dev/fd/" + std::to_string(ends[0]), max_line_bytes, {});
  close(ends[0]);
  std::vector<std::string> lines;
  const auto take_lines = [&] {
    while (const std::optional<Line> line = reader->Next(std::chrono::milliseconds(0))) {
      lines.push_back(line->text.value_or("refused"));
      EXPECT_EQ(line->number, std::ssize(lines));
    }
  };
  for (std::minstd_rand random(seed); !bytes.empty();) {
    const std::string_view piece = bytes.substr(0, 1 + random() % (1 + seed));
    EXPECT_EQ(write(ends[1], piece.data(), piece.size()), std::ssize(piece));
    bytes.remove_prefix(piece.size());
    take_lines();
  }
  close(ends[1]);
  take_lines();
  return lines;
}

template <class Unit>
std::string BytesOf(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - i : i));
    }
  }
  return bytes;
}

// The compiler encodes the same text in each form.
#define SAMPLE(prefix) prefix##"\ufeff44\r\n\r\nb\u00e4r \U0001f600\r\u010a\n5"

TEST(LineReader, ReadsEveryEncodingInAnyPieces) {
  std::vector<std::string> files = {BytesOf<char8_t>(SAMPLE(u8), false)};
  for (const bool big_endian : {false, true}) {
    for (const int without_mark : {0, 1}) {
      files.push_back(BytesOf<char16_t>(&SAMPLE(u)[without_mark], big_endian));
      files.push_back(BytesOf<char32_t>(&SAMPLE(U)[without_mark], big_endian));
    }
  }
  for (const std::string& file : files) {
    for (unsigned seed = 0; seed < 40; ++seed) {
      ASSERT_THAT(ReadInPieces(file, seed),
                  ElementsAre("44", "", "b\u00e4r \U0001f600", "\u010a", "5"))
          << testing::PrintToString(file) << ", seed " << seed;
    }
  }
}

TEST(LineReader, RefusesOnlyTheLineThatIsBroken) {
  const char16_t lone_surrogate[] = {0xfeff, '1', '\n', 0xd800, '2', '\n', '3', 0};
  for (unsigned seed = 0; seed < 40; ++seed) {
    EXPECT_THAT(ReadInPieces(BytesOf<char16_t>(lone_surrogate, false), seed),
                ElementsAre("1", "refused", "3"));
    EXPECT_THAT(ReadInPieces("1\n2\xe4\n3", seed), ElementsAre("1", "refused", "3"));
    EXPECT_THAT(ReadInPieces("1234\r\n1234567890123\r\n3\n12345", seed, 4),
                ElementsAre("1234", "refused", "3", "refused"));
  }
}

TEST(LineReader, ReadsFilesShorterThanAMark) {
  EXPECT_THAT(ReadInPieces("", 1), ElementsAre());
  EXPECT_THAT(ReadInPieces("4", 1), ElementsAre("4"));
  EXPECT_THAT(ReadInPieces(std::string_view("4\0", 2), 1), ElementsAre("4"));
}

}  // namespace
}  // namespace cutnode::client
