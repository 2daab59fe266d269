#include "games/chess/notation/move_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"
#include "games/chess/rules/moves.h"
#include "games/quote.h"

namespace cutnode::chess {
namespace {

constexpr size_t kMaxMoveBytes = 32;

// What a text says of its move.
struct Pattern {
  Piece piece = kNoPiece;  // Any, if both ends are given.
  Bitboard from = kEverySquare;
  Square to = 0;
  Piece promotion = kNoPiece;
};

std::string WithoutMarks(std::string_view text) {
  std::string bare = absl::StrReplaceAll(
      std::string(text),
      {{"e.p.", ""}, {"♔", "K"}, {"♕", "Q"}, {"♖", "R"}, {"♗", "B"}, {"♘", "N"}, {"♙", ""},
       {"♚", "K"},   {"♛", "Q"}, {"♜", "R"}, {"♝", "B"}, {"♞", "N"}, {"♟", ""},  {"–", ""},
       {"×", ""},    {"±", ""},  {"∓", ""},  {"⩲", ""},  {"⩱", ""},  {"∞", ""}});
  std::erase_if(bare, [](char c) { return absl::StrContains(" +#!?xX:=/-", c); });
  return bare;
}

bool IsFile(char c) { return c >= 'a' && c <= 'h'; }
bool IsRank(char c) { return c >= '1' && c <= '8'; }

// `text` is in lower case, and is what follows the piece's letter, if there is one.
std::optional<Pattern> ReadPattern(Piece piece, std::string_view text) {
  Pattern pattern{piece};
  if (!text.empty() && !IsRank(text.back())) {
    pattern.promotion = PieceOfLetter(text.back());
    if (pattern.promotion == kNoPiece) return std::nullopt;
    text.remove_suffix(1);
  }
  if (text.size() < 2 || !IsFile(text[text.size() - 2]) || !IsRank(text.back())) return {};
  pattern.to = SquareAt(text[text.size() - 2] - 'a', text.back() - '1');
  text.remove_suffix(2);

  if (piece == kNoPiece && text.size() < 2) pattern.piece = kPawn;
  if (!text.empty() && IsFile(text.front())) {
    pattern.from = FileMask(text.front() - 'a');
    text.remove_prefix(1);
  } else if (pattern.piece == kPawn) {
    pattern.from = FileMask(FileOf(pattern.to));
  }
  if (text.empty()) return pattern;
  if (text.size() > 1 || !IsRank(text.front())) return std::nullopt;
  pattern.from &= RankMask(text.front() - '1');
  return pattern;
}

// The readings of a text without marks, the likeliest first: "bc4" is a pawn's move or a bishop's.
std::vector<Pattern> Readings(const Board& board, const std::string& bare) {
  const std::string text = absl::StrReplaceAll(absl::AsciiStrToLower(bare), {{"0", "o"}});
  if (text == "oo" || text == "ooo") {
    const int rank = RankFor(board.mover, 0);
    return {{kKing, Bit(SquareAt(4, rank)), SquareAt(text == "oo" ? 6 : 2, rank)}};
  }
  if (text.empty()) return {};
  std::vector<Pattern> readings;
  const bool surely_piece = bare[0] == 'B' && std::ranges::any_of(bare, absl::ascii_islower);
  const std::optional<Pattern> plain = surely_piece ? std::nullopt : ReadPattern(kNoPiece, text);
  if (plain) readings.push_back(*plain);
  if (const Piece piece = PieceOfLetter(text[0]); piece != kNoPiece) {
    const std::optional<Pattern> lettered = ReadPattern(piece, std::string_view(text).substr(1));
    if (lettered && (!plain || Several(plain->from))) readings.push_back(*lettered);
  }
  return readings;
}

bool Matches(const Board& board, const Pattern& pattern, Move move) {
  // Some programs write castling as the king taking its rook.
  const bool at_rook = pattern.piece == kNoPiece && board.IsCastling(move) &&
                       pattern.to == (To(move) > From(move) ? To(move) + 1 : To(move) - 2);
  return (To(move) == pattern.to || at_rook) && (pattern.from & Bit(From(move))) != 0 &&
         (pattern.piece == kNoPiece || pattern.piece == board.at[From(move)]) &&
         (pattern.promotion == kNoPiece || pattern.promotion == Promotion(move));
}

std::string Listed(const MoveList& moves) {
  std::vector<std::string> names;
  for (const Move move : moves) names.push_back(UciName(move));
  std::ranges::sort(names);
  return fmt::format("{}", fmt::join(names, " "));
}

}  // namespace

std::string UciName(Move move) {
  std::string name = SquareName(From(move)) + SquareName(To(move));
  if (Promotion(move) != kNoPiece) name += absl::ascii_tolower(kPieceLetters[Promotion(move)]);
  return name;
}

absl::StatusOr<Move> ReadMove(const Board& board, std::string_view text) {
  const std::vector<Pattern> readings =
      Readings(board, text.size() <= kMaxMoveBytes ? WithoutMarks(text) : "");
  if (readings.empty()) {
    return absl::InvalidArgumentError(
        Quote(text) + " is not a move; write it as e2e4 or e7e8q, or as Nf3, exd5 or O-O");
  }
  const MoveList legal = MovesOn(board);
  for (const Pattern& pattern : readings) {
    MoveList matches;
    for (const Move move : legal) {
      if (Matches(board, pattern, move)) matches.push_back(move);
    }
    if (matches.size() == 1) return matches[0];
    if (matches.empty()) continue;
    return absl::InvalidArgumentError(
        fmt::format("{} is ambiguous; use one of {}", Quote(text), Listed(matches)));
  }
  return absl::InvalidArgumentError(fmt::format(
      "{} is not legal for {}{}; the legal moves are {}", Quote(text), ColorName(board.mover),
      board.checkers != 0 ? ", who is in check" : "", legal.empty() ? "none" : Listed(legal)));
}

bool IsMark(std::string_view word) {
  return word.size() <= kMaxMoveBytes && word != "--" && WithoutMarks(word).empty();
}

Piece PieceOfLetter(char letter) {
  const size_t index = kPieceLetters.find(absl::ascii_toupper(letter));
  return index == std::string_view::npos ? kNoPiece : static_cast<Piece>(index);
}

}  // namespace cutnode::chess
