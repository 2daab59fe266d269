#include "games/connect4/notation/notation.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <optional>

#include "absl/strings/ascii.h"
#include "games/quote.h"
#include "games/words.h"

namespace cutnode::connect4 {

absl::StatusOr<Size> ParseSize(std::string_view variant) {
  if (variant.empty()) return Size{};
  const size_t cross = variant.find_first_of("xX");
  const std::optional<int> width = ParseWhole(variant.substr(0, cross));
  const std::optional<int> height =
      cross == std::string_view::npos ? std::nullopt : ParseWhole(variant.substr(cross + 1));
  if (!width || !height) {
    return Invalid("{} is no board size; write the columns, x and the rows, as in connect4:8x7",
                   Quote(variant));
  }
  const Size size{*width, *height};
  if (std::min(size.width, size.height) < kMinSide ||
      std::max(size.width, size.height) > kMaxSide || !LargeBoard::Fits(size)) {
    return Invalid(
        "there is no {}x{} board; each side must be from {} to {}, and columns x (rows + 1) at "
        "most 128",
        size.width, size.height, kMinSide, kMaxSide);
  }
  return size;
}

std::string GameName(Size size) {
  return size == Size{} ? "connect4" : fmt::format("connect4:{}x{}", size.width, size.height);
}

std::vector<std::string_view> SplitRun(std::string_view run, bool has_ten) {
  std::vector<std::string_view> moves;
  for (; !run.empty(); run.remove_prefix(moves.back().size())) {
    size_t length = has_ten && run.starts_with("10") ? 2 : 1;
    if (!absl::ascii_isalnum(run[0])) length = run.size();  // Whole, for the error message.
    moves.push_back(run.substr(0, length));
  }
  return moves;
}

absl::StatusOr<Move> ParseColumn(std::string_view text, Size size, int first_column) {
  std::optional<int> column;
  if (text.size() == 1 && absl::ascii_isalpha(text[0])) {
    column = absl::ascii_tolower(text[0]) - 'a';
  } else if (const std::optional<int> number = ParseWhole(text);
             number && HoldsOnly(text, kDigits)) {
    // "01" is two moves where columns count from 0.
    if (first_column == 1 || text.size() == 1 || text[0] != '0') column = *number - first_column;
  }
  if (column == -1) {
    return Invalid("there is no column 0; columns count from 1 to {}, or use --columns-from 0",
                   size.width);
  }
  if (!column || *column >= size.width) {
    return Invalid("{} is not a column; use {} to {}, or a to {}", Quote(text), first_column,
                   first_column + size.width - 1, static_cast<char>('a' + size.width - 1));
  }
  return *column;
}

absl::Status FullColumnError(Move column, const Columns& open, int first_column) {
  std::string names;
  for (const Move other : open)
    names += fmt::format("{}{}", names.empty() ? "" : ", ", other + first_column);
  return Invalid("column {} is full; play one of {}", column + first_column, names);
}

std::string ColumnName(Move column) { return std::to_string(column + 1); }

std::string TranscriptText(std::span<const Move> columns, Size size) {
  std::string text;
  for (const Move column : columns) {
    if (size.width >= 10 && !text.empty()) text += ',';
    text += ColumnName(column);
  }
  return text;
}

std::string_view SideName(Side side) { return side == Side::kMax ? "X" : "O"; }

}  // namespace cutnode::connect4
