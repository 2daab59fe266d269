#include "games/connect4/notation.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstddef>

#include "absl/strings/ascii.h"
#include "games/quote.h"

namespace cutnode::connect4 {
namespace {

constexpr size_t kMaxTextBytes = 4096;
constexpr std::string_view kSeparators = " \t\r\n\v\f,;";
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";

template <class... Args>
absl::Status Invalid(fmt::format_string<Args...> format, Args&&... args) {
  return absl::InvalidArgumentError(fmt::format(format, std::forward<Args>(args)...));
}

std::optional<int> ParseInt(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::vector<std::string_view> SplitWords(std::string_view text) {
  std::vector<std::string_view> words;
  for (size_t at = 0; (at = text.find_first_not_of(kSeparators, at)) != std::string_view::npos;) {
    words.push_back(text.substr(at, text.find_first_of(kSeparators, at) - at));
    at += words.back().size();
  }
  return words;
}

bool IsColumn(std::string_view word, Size size) { return ParseColumn(word, size).ok(); }

// A word is one column if it can be, and otherwise a column a character. On a board that has it,
// "10" is the tenth column there too, since no column is 0.
void AppendMoves(std::string_view word, Size size, std::vector<std::string_view>& moves) {
  while (!word.empty()) {
    size_t length = size.width >= 10 && word.starts_with("10") ? 2 : 1;
    if (!absl::ascii_isalnum(word[0])) length = word.size();  // Whole, for the error message.
    moves.push_back(word.substr(0, length));
    word.remove_prefix(length);
  }
}

}  // namespace

absl::StatusOr<Size> ParseSize(std::string_view variant) {
  if (variant.empty()) return Size{};
  const size_t cross = variant.find_first_of("xX");
  const std::optional<int> width = ParseInt(variant.substr(0, cross));
  const std::optional<int> height =
      cross == std::string_view::npos ? std::nullopt : ParseInt(variant.substr(cross + 1));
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

absl::StatusOr<Transcript> SplitTranscript(std::string_view text, Size size) {
  if (text.size() > kMaxTextBytes) {
    return Invalid(
        "a Connect Four position has at most {} bytes, and this has {}; send one at a time",
        kMaxTextBytes, text.size());
  }
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  std::vector<std::string_view> words = SplitWords(text);

  Transcript transcript;
  if (const std::optional<int> score = words.empty() ? std::nullopt : ParseInt(words.back())) {
    const bool is_signed = !absl::ascii_isdigit(words.back()[0]);
    const bool pair = words.size() == 2;
    const bool packed = pair && !IsColumn(words[0], size);
    const bool spaced = pair && text.find_first_of(",;") == std::string_view::npos;
    if (spaced && !is_signed && !packed && IsColumn(words[1], size)) {
      return Invalid(
          "\"{0} {1}\" is ambiguous; write \"{0},{1}\" for two moves, or \"{0} +{1}\" for one move "
          "and its score",
          words[0], words[1]);
    }
    if (is_signed || packed || spaced) {
      transcript.score = score;
      words.pop_back();
    }
  }
  for (const std::string_view word : words) {
    const bool meant_as_one =
        words.size() > 1 && size.width >= 10 && word.size() == 2 && ParseInt(word).has_value();
    if (meant_as_one || IsColumn(word, size)) {
      transcript.moves.push_back(word);
    } else {
      AppendMoves(word, size, transcript.moves);
    }
  }
  return transcript;
}

absl::StatusOr<Move> ParseColumn(std::string_view text, Size size) {
  std::optional<int> column;
  if (text.size() == 1 && absl::ascii_isalpha(text[0])) {
    column = absl::ascii_tolower(text[0]) - 'a' + 1;
  } else if (!text.empty() && absl::ascii_isdigit(text[0])) {
    column = ParseInt(text);
  }
  if (column == 0) {
    return Invalid("there is no column 0; columns count from 1 to {}", size.width);
  }
  if (!column || *column > size.width) {
    return Invalid("{} is not a column; use 1 to {}, or a to {}", Quote(text), size.width,
                   static_cast<char>('a' + size.width - 1));
  }
  return *column - 1;
}

absl::Status FullColumnError(Move column, const Columns& open) {
  std::string names;
  for (const Move other : open) names += fmt::format("{}{}", names.empty() ? "" : ", ", other + 1);
  return Invalid("column {} is full; play one of {}", ColumnName(column), names);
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

std::string DrawBoard(Size size,
                      absl::FunctionRef<std::optional<Side>(int column, int row)> stone) {
  const int cell_width = size.width >= 10 ? 3 : 2;
  std::string drawing;
  for (int row = size.height - 1; row >= -1; --row) {
    for (int column = 0; column < size.width; ++column) {
      const std::optional<Side> side = row >= 0 ? stone(column, row) : std::nullopt;
      const std::string cell =
          row < 0 ? ColumnName(column) : std::string(side ? SideName(*side) : ".");
      drawing += fmt::format("{:>{}}", cell, cell_width - static_cast<int>(column == 0));
    }
    drawing += '\n';
  }
  return drawing;
}

}  // namespace cutnode::connect4
