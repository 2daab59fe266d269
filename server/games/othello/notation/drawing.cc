#include "games/othello/notation/drawing.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/str_replace.h"
#include "games/othello/notation/notation.h"
#include "games/quote.h"

namespace cutnode::othello {
namespace {

constexpr std::string_view kCellGaps = " \t,|+[]\"'";

std::string WithoutGaps(std::string_view line) {
  std::string bare(line);
  std::erase_if(bare, [](char letter) { return HoldsAny(kCellGaps, {&letter, 1}); });
  return bare;
}

bool IsColumnLabels(std::string_view line) { return Lowered(WithoutGaps(line)) == "abcdefgh"; }

std::string WithPlainSymbols(std::string_view text) {
  return absl::StrReplaceAll(Lowered(text), {{"⚫", "x"},
                                             {"●", "x"},
                                             {"⚪", "o"},
                                             {"○", "o"},
                                             {"🟩", "-"},
                                             {"🟢", "-"},
                                             {"·", "-"},
                                             {"null", "-"},
                                             {"\"\"", "-"},
                                             {"\" \"", "-"}});
}

bool IsArray(std::string_view text) {
  text = Trimmed(text);
  const size_t first = text.find_first_not_of("[ \t\n");  // In PGN, the name of a tag.
  return text.starts_with('[') && first < text.size() && !absl::ascii_isalpha(text[first]);
}

absl::StatusOr<std::string> CellsOfArray(std::string_view text) {
  std::string cells;
  for (const std::string_view row : SplitWords(text, "[]")) {
    const std::vector<std::string_view> words = SplitWords(row, " \t\n,\"'");
    for (const std::string_view word : words) {
      const int number = ParseWhole(word).value_or(3);
      cells += number == 0 ? "-" : number == 1 ? "x" : number == -1 || number == 2 ? "o" : word;
    }
    if (cells.size() % 8 != 0)
      return Invalid("row {} of the array does not have 8 cells", cells.size() / 8 + 1);
  }
  return cells;
}

// A row is its number, its 8 cells, and then anything, such as the count of discs.
absl::StatusOr<std::string> CellsOfLines(std::string_view text) {
  std::string cells;
  const bool is_run = !Holds(Trimmed(text), "\n");
  for (const std::string_view line : SplitWords(text, "\n")) {
    const std::string bare = WithoutGaps(line);
    const bool is_rule = HoldsOnly(bare, "-=") && bare.size() != 8;
    if (is_rule || IsColumnLabels(line)) continue;
    if (!absl::ascii_isdigit(bare[0])) {
      if (bare.size() != 8 && !is_run && cells.size() < kSquares)
        return Invalid("the row {} does not have 8 cells", Quote(line));
      cells += bare;
      continue;
    }
    const std::string_view after = std::string_view(bare).substr(std::min<size_t>(bare.size(), 9));
    const bool is_remark = after.empty() || absl::ascii_isdigit(after[0]) ||
                           after.starts_with("xblack") || after.starts_with("owhite");
    if (bare[0] != static_cast<char>('1' + cells.size() / 8) || bare.size() < 9 || !is_remark) {
      return Invalid("{} is not row {} with its 8 cells", Quote(line), cells.size() / 8 + 1);
    }
    cells += bare.substr(1, 8);
  }
  return cells;
}

absl::StatusOr<Position> ReadWholeBoard(const std::string& text) {
  std::string_view rest = text;
  absl::StatusOr<Position> position = TakeBoard(rest);
  if (!position.ok() || Trimmed(rest).empty()) return position;
  return Invalid("{} follows the board", Quote(rest));
}

}  // namespace

bool IsDrawing(std::string_view text) {
  const std::string_view first = text.substr(0, text.find('\n'));
  return IsArray(text) || IsColumnLabels(first) || Holds(Lowered(first), " to move") ||
         WithPlainSymbols(first.substr(0, 16)) != Lowered(first.substr(0, 16)) ||
         (first.starts_with('1') && StartsWithBoard(WithoutGaps(first.substr(1)))) ||
         (StartsWithBoard(text) && Holds(Lowered(text), " to move"));
}

absl::StatusOr<Position> ReadDrawing(std::string_view text, Warnings& warnings) {
  std::string plain = absl::StrReplaceAll(WithPlainSymbols(text), {{"the game is over.", ""}});
  const std::string side = TakeSideToMove(plain);
  const absl::StatusOr<std::string> cells =
      IsArray(plain) ? CellsOfArray(plain) : CellsOfLines(plain);
  if (!cells.ok()) return cells.status();
  if (!side.empty() || cells->size() > kSquares) return ReadWholeBoard(*cells + " " + side);

  absl::StatusOr<Position> position = ReadWholeBoard(*cells + " X");
  if (position.ok() && position->empty % 2 != 0) position = ReadWholeBoard(*cells + " O");
  if (position.ok()) {
    Warn(warnings, fmt::format("the side to move is not given, and {} was taken, by the count of "
                               "discs; if that is wrong, add \"{} to move\"",
                               SideName(position->mover), SideName(Opponent(position->mover))));
  }
  return position;
}

absl::StatusOr<Position> ReadFen(std::string_view text) {
  const std::vector<std::string_view> fields = SplitWords(text, " ");
  if (fields.size() < 2 || !HoldsOnly(fields[0], "pP12345678/"))
    return ReadWholeBoard(std::string(text));
  std::string cells;
  for (const std::string_view row : SplitWords(fields[0], "/")) {
    std::string expanded;
    for (const char letter : row) {
      expanded += absl::ascii_isdigit(letter) ? std::string(letter - '0', '-')
                  : letter == 'p'             ? "X"
                                              : "O";
    }
    if (expanded.size() != 8 || cells.size() == kSquares)
      return Invalid("the board is not 8 rows of 8 cells, at {}", Quote(row));
    cells.insert(0, expanded);
  }
  return ReadWholeBoard(fmt::format("{} {}", cells, fields[1]));
}

}  // namespace cutnode::othello
