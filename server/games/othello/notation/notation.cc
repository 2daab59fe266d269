#include "games/othello/notation/notation.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "absl/strings/ascii.h"
#include "games/quote.h"
#include "games/words.h"

namespace cutnode::othello {
namespace {

constexpr std::string_view kBlackCells = "Xx*Bb";
constexpr std::string_view kWhiteCells = "OoWw";
constexpr std::string_view kEmptyCells = "-.";

bool IsIn(std::string_view set, char letter) { return set.find(letter) != std::string_view::npos; }
bool IsGap(char letter) { return absl::ascii_isspace(letter) || letter == '/' || letter == ','; }

std::optional<Side> ColourOf(char cell) {
  if (IsIn(kBlackCells, cell)) return Side::kMax;
  return IsIn(kWhiteCells, cell) ? std::optional(Side::kMin) : std::nullopt;
}

// A "b" before a digit is a square.
bool StartsWithCell(std::string_view text) {
  if (text.empty() || (text.size() > 1 && absl::ascii_isdigit(text[1]) && IsIn("Bb", text[0])))
    return false;
  return ColourOf(text[0]) || IsIn(kEmptyCells, text[0]);
}

void SkipGaps(std::string_view& text) {
  while (!text.empty() && IsGap(text[0])) text.remove_prefix(1);
}

// Takes a side's name or letter off the front of `text`, if it stands alone.
std::optional<Side> TakeSide(std::string_view& text) {
  for (const Side side : {Side::kMax, Side::kMin}) {
    if (!StartsWithWord(text, SideName(side))) continue;
    text.remove_prefix(SideName(side).size());
    return side;
  }
  if (!StartsWithCell(text)) return std::nullopt;
  std::string_view rest = text.substr(1);
  const bool attached = StartsWithCell(rest) && !rest.starts_with("--");
  SkipGaps(rest);
  const std::optional<Side> side = ColourOf(text[0]);
  if (!side || attached || (StartsWithCell(rest) && ColourOf(rest[0]))) return std::nullopt;
  text.remove_prefix(1);
  return side;
}

// The cells that `text` starts with, but for a last letter apart, which is meant as the side.
int CountCells(std::string_view text) {
  int cells = 0;
  int last_word = 0;
  bool ends_in_disc = false;
  for (SkipGaps(text); StartsWithCell(text); SkipGaps(text)) {
    for (last_word = 0; StartsWithCell(text); text.remove_prefix(1), ++last_word) {
      ends_in_disc = ColourOf(text[0]).has_value();
    }
    cells += last_word;
  }
  return cells - static_cast<int>(last_word == 1 && ends_in_disc);
}

char CellAt(const Position& position, int square, char empty) {
  if ((position.board.empty() & BitOf(square)) != 0) return empty;
  const bool own = (position.board.own & BitOf(square)) != 0;
  return own == (position.mover == Side::kMax) ? 'X' : 'O';
}

}  // namespace

std::string_view SideName(Side side) { return side == Side::kMax ? "Black" : "White"; }

std::string MoveName(Move move) {
  if (move == kPass) return "pass";
  return {static_cast<char>('a' + move % 8), static_cast<char>('1' + move / 8)};
}

std::string BoardText(const Position& position) {
  std::string text;
  for (int square = 0; square < kSquares; ++square) text += CellAt(position, square, '-');
  return text + (position.mover == Side::kMax ? " X" : " O");
}

std::string DrawBoard(const Position& position) {
  const std::string cells = BoardText(position).substr(0, kSquares);
  std::string drawing = "  a b c d e f g h\n";
  for (int row = 0; row < 8; ++row) {
    drawing += std::to_string(row + 1);
    for (int column = 0; column < 8; ++column) {
      drawing += {' ', CellAt(position, 8 * row + column, '.')};
    }
    if (row == 3) drawing += fmt::format("   X Black {}", std::ranges::count(cells, 'X'));
    if (row == 4) drawing += fmt::format("   O White {}", std::ranges::count(cells, 'O'));
    drawing += '\n';
  }
  return drawing;
}

Diagram DiagramOf(const Position& position) {
  Diagram diagram{.key = BoardText(position)};
  for (int square = 0; square < kSquares; ++square) {
    const char piece = CellAt(position, square, '\0');
    const std::string name = MoveName(square);
    diagram.cells.push_back({name, piece, piece == 'O' ? Side::kMin : Side::kMax});
    if (square < 8) diagram.column_labels.push_back({name[0]});
    if (square % 8 == 0) diagram.row_labels.push_back({name[1]});
  }
  return diagram;
}

absl::StatusOr<Move> ReadMove(std::string_view text) {
  const std::string word = Lowered(Trimmed(text));
  if (word == "pass" || word == "pa" || word == "ps" || word == "--") return kPass;
  if (word.size() == 2 && word[0] >= 'a' && word[0] <= 'h' && word[1] >= '1' && word[1] <= '8') {
    return word[0] - 'a' + 8 * (word[1] - '1');
  }
  return absl::InvalidArgumentError(Quote(text) + " is not a move; use a1 to h8, or pass");
}

absl::StatusOr<Move> ParseMove(const Position& position, std::string_view text) {
  absl::StatusOr<Move> move = ReadMove(text);
  const MoveList legal = Rules::LegalMoves(position);
  if (!move.ok() || std::ranges::count(legal, *move) > 0) return move;

  std::string cause = "a pass is allowed only with no other move";
  if (*move != kPass) {
    const bool taken = (position.board.empty() & BitOf(static_cast<int>(*move))) == 0;
    cause = MoveName(*move) + (taken ? " is taken" : " turns no disc");
  }
  std::vector<std::string> names;
  for (const Move other : legal) names.push_back(MoveName(other));
  return absl::InvalidArgumentError(
      fmt::format("{}; {} can play {}", cause, SideName(position.mover), fmt::join(names, ", ")));
}

bool StartsWithBoard(std::string_view text) {
  constexpr int kMostCellsInAMove = 2;  // "--"
  return CountCells(text) > kMostCellsInAMove;
}

absl::StatusOr<Position> TakeBoard(std::string_view& text) {
  const std::string_view whole = text;
  Board black{};
  int cells = 0;
  for (SkipGaps(text); cells < kSquares && StartsWithCell(text); SkipGaps(text), ++cells) {
    if (const std::optional<Side> colour = ColourOf(text[0])) {
      (colour == Side::kMax ? black.own : black.theirs) |= BitOf(cells);
    }
    text.remove_prefix(1);
  }
  if (cells == kSquares) {
    if (const std::optional<Side> side = TakeSide(text)) {
      return Position::Of(side == Side::kMax ? black : black.Passed(), *side);
    }
  }
  if (cells < kSquares && !text.empty() && text[0] != ';' && StartsWithBoard(text.substr(1))) {
    return absl::InvalidArgumentError(fmt::format(
        "cell {} ({}) is {}; use X, * or b for Black, O or w for White, and - or . for none",
        cells + 1, MoveName(cells), Quote(text.substr(0, 1))));
  }
  if (const int count = CountCells(whole); count != kSquares) {
    return absl::InvalidArgumentError(fmt::format(
        "the board has {} cells{}; give 64, from a1 to h8, and then the side to move", count,
        cells == kSquares || text.empty() || text[0] == ';' ? "" : " before " + Quote(text)));
  }
  return absl::InvalidArgumentError("the side to move is missing; add X or O after the 64 cells");
}

}  // namespace cutnode::othello
