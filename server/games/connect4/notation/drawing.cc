#include "games/connect4/notation/drawing.h"

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <utility>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "common/utf8.h"
#include "games/connect4/notation/notation.h"
#include "games/quote.h"

namespace cutnode::connect4 {
namespace {

using Row = std::vector<std::string>;

// `text` in lower case and, as far as its symbols are known, in ASCII. Of a frame's characters the
// upright ones become "|", and the others "+".
std::string WithPlainSymbols(std::string_view text) {
  const std::string replaced = absl::StrReplaceAll(Lowered(text), {{"🔴", "r"},
                                                                   {"🟥", "r"},
                                                                   {":red_circle:", "r"},
                                                                   {"red", "r"},
                                                                   {"🟡", "y"},
                                                                   {"🟨", "y"},
                                                                   {":yellow_circle:", "y"},
                                                                   {"yellow", "y"},
                                                                   {"🔵", "b"},
                                                                   {"🟦", "b"},
                                                                   {":blue_circle:", "b"},
                                                                   {"blue", "b"},
                                                                   {"⚫", "k"},
                                                                   {"⬛", "k"},
                                                                   {"◼", "k"},
                                                                   {"●", "k"},
                                                                   {":black_circle:", "k"},
                                                                   {"black", "k"},
                                                                   {"⚪", "w"},
                                                                   {"⬜", "w"},
                                                                   {"◻", "w"},
                                                                   {"○", "w"},
                                                                   {":white_circle:", "w"},
                                                                   {"white", "w"},
                                                                   {"🟢", "g"},
                                                                   {"🟩", "g"},
                                                                   {":green_circle:", "g"},
                                                                   {"green", "g"},
                                                                   {"❌", "x"},
                                                                   {"✖", "x"},
                                                                   {"⭕", "o"},
                                                                   {"·", "."},
                                                                   {"□", "."},
                                                                   {"🔘", "."},
                                                                   {"➖", "."},
                                                                   {"[ ]", "[.]"},
                                                                   {"( )", "."},
                                                                   {"null", "."},
                                                                   {"none", "."},
                                                                   {"empty", "."},
                                                                   {"\u20e3", ""},
                                                                   {"🔟", "10"},
                                                                   {"│", "|"},
                                                                   {"┃", "|"},
                                                                   {"║", "|"}});
  std::string plain;
  for (std::string_view rest = replaced; !rest.empty();) {
    const Character next = FirstCharacter(rest);
    const size_t bytes = std::max<size_t>(next.bytes, 1);
    plain += next.code >= U'─' && next.code <= U'╿' ? "+" : rest.substr(0, bytes);
    rest.remove_prefix(bytes);
  }
  return plain;
}

// Kaggle's observation: {"board": [0, ...], "mark": 1}.
void TakeObservation(std::string& text, std::string& mover) {
  const size_t open = text.find('[', text.find("board"));
  if (!Trimmed(text).starts_with('{') || open == std::string::npos) return;
  const size_t mark = text.find_first_of(kDigits, text.find("mark"));
  if (mark != std::string::npos) mover = text[mark];
  size_t end = open;
  for (int depth = 0; end < text.size() && (end == open || depth > 0); ++end) {
    depth += static_cast<int>(text[end] == '[') - static_cast<int>(text[end] == ']');
  }
  text = text.substr(open, end - open);
}

// A blank string is an empty cell.
std::string WithoutQuotes(std::string_view text) {
  std::string bare;
  while (!text.empty()) {
    const size_t close = HoldsAny("\"'", text.substr(0, 1)) ? text.find(text[0], 1) : 0;
    if (close == 0 || close == std::string_view::npos) {
      bare += text[0];
      text.remove_prefix(1);
    } else {
      const std::string_view inside = Trimmed(text.substr(1, close - 1));
      bare += inside.empty() ? "." : inside;
      text.remove_prefix(close + 1);
    }
  }
  return bare;
}

// `text` with a line for each row. Brackets enclose rows, unless there is a pair for each cell.
std::string WithRowsAsLines(std::string text, Size size) {
  if (const size_t type = text.find("dtype="); type != std::string::npos) {
    text.erase(type, text.find(')', type) - type);
  }
  text = absl::StrReplaceAll(
      text, {{"np.array(", ""}, {"array(", ""}, {"tensor(", ""}, {"the game is over.", ""}});
  const bool around_cells = std::ranges::count(text, '[') >= size.width * size.height;
  int depth = 0;
  for (char& letter : text) {
    if (letter == '[' || letter == ']') {
      depth += letter == '[' ? 1 : -1;
      letter = around_cells ? ' ' : '\n';
    } else if (letter == '\n' && depth > 0) {
      letter = ' ';
    } else if (letter == '/') {
      letter = '\n';
    }
  }
  return text;
}

// A word is one cell if it is a number such as -1 or 2.0, and otherwise a cell a character.
void AppendCells(std::string_view text, Row& row) {
  for (std::string_view word : SplitWords(text, " \t\v\f,;|()")) {
    const std::optional<int> number = ParseWhole(word);
    if (number && word.substr(0, word.find('.')).size() == (word[0] < '0' ? 2U : 1U)) {
      row.push_back(std::to_string(*number));
      continue;
    }
    for (; !word.empty(); word.remove_prefix(row.back().size())) {
      row.emplace_back(word.substr(0, std::max<size_t>(FirstCharacter(word).bytes, 1)));
    }
  }
}

// With a bar on either side of each cell, a blank is an empty cell.
Row CellsOf(std::string_view line, Size size) {
  Row row;
  const auto bars = std::ranges::count(line, '|');
  const bool barred = bars >= std::max(size.width - 1, kMinSide - 1);
  for (size_t start = 0; start <= line.size();) {
    const size_t end = std::min(line.find('|', start), line.size());
    const size_t before = row.size();
    AppendCells(line.substr(start, end - start), row);
    const bool inside = (start > 0 && end < line.size()) || bars == size.width - 1;
    if (barred && inside && row.size() == before) row.emplace_back(".");
    start = end + 1;
  }
  return row;
}

// "1 2 3 4", "0 1 2 3" or "a b c d", for any width.
bool IsColumnLabels(std::string_view line) {
  std::string bare(line);
  std::erase_if(bare, [](char letter) { return HoldsAny(" \t,;|+-=_()", {&letter, 1}); });
  const auto starts = [&](std::string_view labels) { return labels.starts_with(bare); };
  return bare.size() >= kMinSide &&
         (starts("12345678910111213141516") || starts("0123456789101112131415") ||
          starts("abcdefghijklmnop"));
}

bool IsDashes(const Row& row) {
  return std::ranges::all_of(row, [](const std::string& cell) { return HoldsOnly(cell, "-_"); });
}

// A line of dashes is a row of empty cells or a part of the frame: whichever gives the height.
void DropRules(std::vector<Row>& rows, Size size) {
  const auto has_dash = [](const Row& row) {
    return !IsDashes(row) && std::ranges::count(row, "-") > 0;
  };
  if (std::ssize(rows) - std::ranges::count_if(rows, IsDashes) == size.height &&
      std::ranges::none_of(rows, has_dash)) {
    std::erase_if(rows, IsDashes);
  }
  if (std::ssize(rows) > size.height && IsDashes(rows.back())) rows.pop_back();
  if (std::ssize(rows) > size.height && IsDashes(rows.front())) rows.erase(rows.begin());
}

// Numbers that count up or down the left or the right side.
void DropRowLabels(std::vector<Row>& rows) {
  for (const bool left : {true, false}) {
    const auto label = [&](const Row& row) {
      return row.size() < 2 ? std::nullopt : ParseWhole(left ? row.front() : row.back());
    };
    for (const int step : {1, -1}) {
      bool counts = std::ssize(rows) >= kMinSide;
      for (size_t i = 1; counts && i < rows.size(); ++i) {
        const std::optional<int> above = label(rows[i - 1]);
        counts = above && label(rows[i]) == *above + step;
      }
      if (!counts) continue;
      for (Row& row : rows) row.erase(left ? row.begin() : row.end() - 1);
    }
  }
}

std::vector<Row> RowsOf(std::string_view text, Size size) {
  std::vector<Row> rows;
  for (const std::string_view line : SplitWords(text, "\n")) {
    const bool is_frame = HoldsOnly(line, " \t|+-=_:\\") && HoldsAny(line, "+=:\\");
    if (is_frame || IsColumnLabels(line)) continue;
    Row row = CellsOf(line, size);
    if (row.empty() || (IsDashes(row) && std::ssize(row) != size.width)) continue;
    rows.push_back(std::move(row));
  }
  DropRules(rows, size);
  DropRowLabels(rows);
  return rows;
}

absl::Status CheckShape(const std::vector<Row>& rows, Size size) {
  const std::string wanted =
      fmt::format("{} has {} rows of {}", GameName(size), size.height, size.width);
  if (rows.size() == 1) {
    if (std::ssize(rows[0]) == size.width * size.height) return absl::OkStatus();
    return Invalid("the board has {} cells, but {}, which are {}", rows[0].size(), wanted,
                   size.width * size.height);
  }
  const auto differs = [&](const Row& row) { return row.size() != rows[0].size(); };
  if (std::ranges::any_of(rows, differs)) {
    const auto odd =
        std::ranges::find_if(rows, [&](const Row& row) { return std::ssize(row) != size.width; });
    return Invalid("row {} from the top, {}, has {} cells, but {}", odd - rows.begin() + 1,
                   Quote(absl::StrJoin(*odd, "")), odd->size(), wanted);
  }
  const Size found{rows.empty() ? 0 : static_cast<int>(rows[0].size()),
                   static_cast<int>(rows.size())};
  if (found == size) return absl::OkStatus();
  const bool exists = ParseSize(fmt::format("{}x{}", found.width, found.height)).ok();
  return Invalid("the board has {} rows of {} cells, but {}{}", found.height, found.width, wanted,
                 exists ? "; if that size is meant, name the game " + GameName(found) : "");
}

}  // namespace

bool IsDrawing(std::string_view text, Size size) {
  const std::string plain = WithPlainSymbols(text);
  int marks = 0;  // Symbols that no list of moves has.
  int low_digits = 0;
  for (size_t i = 0; i < plain.size(); ++i) {
    const std::string_view letter(&plain[i], 1);
    const bool in_number = HoldsAny(plain.substr(i == 0 ? 0 : i - 1, 3), kDigits);
    marks +=
        static_cast<int>(HoldsAny(letter, "xryw") || (HoldsAny(letter, "._-") && !in_number) ||
                         (letter == "o" && size.width < 15) || (letter == "k" && size.width < 11));
    low_digits += static_cast<int>(HoldsAny(letter, "012"));
  }
  const int area = size.width * size.height;
  const auto count = [&](char letter) { return std::ranges::count(plain, letter); };
  const std::vector<std::string_view> lines = SplitWords(plain, "\n/");
  const auto is_row = [](std::string_view line) {
    return HoldsOnly(line, "012- \t,;") &&
           std::ranges::count_if(line, absl::ascii_isdigit) >= kMinSide;
  };
  // Moves in the columns 0, 1, 2, 10, 11 and 12 give fewer such digits, even with a value.
  return low_digits > area * 3 / 4 + 2 ||
         (marks >= kMinSide && 2 * marks >= std::ranges::count_if(plain, absl::ascii_isalpha)) ||
         count('b') > area / 2 || count('|') > area + 2 || count('[') > 1 ||
         (size.width < 10 && count('0') > size.height + 1 &&
          std::ranges::count_if(lines, is_row) >= kMinSide);
}

absl::StatusOr<Drawing> ReadDrawing(std::string_view text, Size size) {
  Drawing drawing;
  std::string plain = WithPlainSymbols(text);
  drawing.mover = TakeSideToMove(plain);
  TakeObservation(plain, drawing.mover);
  const std::vector<Row> rows = RowsOf(WithRowsAsLines(WithoutQuotes(plain), size), size);
  if (absl::Status status = CheckShape(rows, size); !status.ok()) return status;
  for (const Row& row : rows) drawing.cells.insert(drawing.cells.end(), row.begin(), row.end());

  // The data set has a1 to a6, then b1 to b6, and so on, with b for a blank.
  const std::string letters = absl::StrJoin(drawing.cells, "");
  drawing.by_columns = rows.size() == 1 && HoldsOnly(letters, "xob") && Holds(letters, "b") &&
                       !Holds(text, "🔵") && !Holds(text, "🟦");
  for (int i = 0; drawing.by_columns && i < std::ssize(letters); ++i) {
    const int row_from_top = size.height - 1 - i % size.height;
    drawing.cells[row_from_top * size.width + i / size.height] =
        letters[i] == 'b' ? '.' : letters[i];
  }
  return drawing;
}

}  // namespace cutnode::connect4
