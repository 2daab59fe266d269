#include "client/formats/wthor.h"

#include <fmt/core.h>

#include <string>

namespace cutnode::client {
namespace {

constexpr size_t kHeaderBytes = 16;
constexpr size_t kGameBytes = 68;

// Little-endian.
int64_t NumberAt(std::string_view bytes, size_t start, size_t size = 1) {
  int64_t number = 0;
  while (size-- > 0) number = number << 8 | static_cast<unsigned char>(bytes[start + size]);
  return number;
}

// After the numbers of the tournament and the players come Black's discs at the end, those that
// perfect play would have given, and the moves as 10 x row + column, padded with zeros.
absl::StatusOr<std::string> GameAsPgn(std::string_view game, int theoretical_empties) {
  std::string text;
  const auto add_discs = [&](std::string_view tag, int64_t black) {
    if (black <= 64) text += fmt::format("[{} \"{}-{}\"] ", tag, black, 64 - black);
  };
  add_discs("Result", NumberAt(game, 6));
  add_discs("TheoreticalResult", NumberAt(game, 7));
  text += fmt::format("[TheoreticalEmpties \"{}\"] ", theoretical_empties);
  for (size_t at = 8; at < game.find_last_not_of('\0') + 1; ++at) {
    const int64_t square = NumberAt(game, at);
    if (square < 11 || square > 88 || square % 10 == 0 || square % 10 == 9) {
      return absl::InvalidArgumentError(
          fmt::format("WTHOR: move {} is {}, which is no square", at - 7, square));
    }
    text += fmt::format("{}{}", static_cast<char>('a' + square % 10 - 1), square / 10);
  }
  return text;
}

}  // namespace

// The header starts with its date, as century, year, month and day, and no text does.
bool WthorFile::Starts(std::string_view head) {
  if (head.size() < kHeaderBytes) return false;
  const int64_t century = NumberAt(head, 0);
  return century >= 19 && century <= 21 && NumberAt(head, 2) <= 12 && NumberAt(head, 3) <= 31;
}

absl::Status WthorFile::ReadHeader(std::string_view header) {
  constexpr int kEmptiesOfOldFiles = 22;
  games_ = NumberAt(header, 4, 4);
  theoretical_empties_ = static_cast<int>(NumberAt(header, 14));
  if (theoretical_empties_ == 0) theoretical_empties_ = kEmptiesOfOldFiles;
  if (NumberAt(header, 13) != 0 || (games_ == 0 && NumberAt(header, 8, 2) != 0)) {
    return absl::InvalidArgumentError(
        "this WTHOR file holds names or puzzles, and no games; give a .wtb file");
  }
  const int64_t size = NumberAt(header, 12);
  if (size == 0 || size == 8) return absl::OkStatus();
  return absl::InvalidArgumentError(
      fmt::format("this WTHOR file is for {0}x{0}, and only 8x8 is played", size));
}

std::optional<Line> WthorFile::Next(LineReader& reader) {
  if (read_ < 0) {
    read_ = 0;
    const absl::Status status = ReadHeader(reader.TakeBytes(kHeaderBytes));
    ended_ = !status.ok();
    if (ended_) return Line{1, status};
  }
  if (ended_) return std::nullopt;
  const std::string game = reader.TakeBytes(kGameBytes);
  if (game.size() == kGameBytes) return Line{++read_, GameAsPgn(game, theoretical_empties_)};
  ended_ = true;
  if (!reader.ended() || (game.empty() && read_ >= games_)) return std::nullopt;
  return Line{read_ + 1,
              absl::InvalidArgumentError(fmt::format(
                  "WTHOR: the file is cut short after {} of its {} games", read_, games_))};
}

}  // namespace cutnode::client
