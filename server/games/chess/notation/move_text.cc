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
#include "games/words.h"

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
      {{"e.p.", ""}, {"e.p", ""}, {"‼", ""},  {"⁇", ""},  {"⁉", ""},  {"⁈", ""},  {"□", ""},
       {"†", ""},    {"‡", ""},   {"≠", ""},  {"→", ""},  {"↑", ""},  {"⇆", ""},  {"⨀", ""},
       {"−", ""},    {"♔", "K"},  {"♕", "Q"}, {"♖", "R"}, {"♗", "B"}, {"♘", "N"}, {"♙", ""},
       {"♚", "K"},   {"♛", "Q"},  {"♜", "R"}, {"♝", "B"}, {"♞", "N"}, {"♟", ""},  {"–", ""},
       {"×", ""},    {"±", ""},   {"∓", ""},  {"⩲", ""},  {"⩱", ""},  {"∞", ""}});
  std::erase_if(bare, [](char c) { return absl::StrContains(" +#!?xX:=/-()~", c); });
  if (bare.ends_with("ep")) bare.resize(bare.size() - 2);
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

// The pieces whose letter in some language is also a file's: Dame, Cavalier, Fou, Alfil, Huszár,
// Goniec.
Piece ForeignPiece(char letter) {
  if (letter == 'D') return kQueen;
  if (letter == 'C' || letter == 'H') return kKnight;
  return letter == 'F' || letter == 'A' || letter == 'G' ? kBishop : kNoPiece;
}

// A capital that is no English piece's, and is followed by a square.
bool StartsWithOtherCapital(const std::string& bare) {
  return bare.size() > 2 && absl::ascii_isupper(bare[0]) && PieceOfLetter(bare[0]) == kNoPiece &&
         IsFile(absl::ascii_tolower(bare[1]));
}

// "Dxe5" is a pawn's capture with a capital, unless the queen can go there too.
bool MayBeForeign(const Board& board, const std::string& bare, const MoveList& legal) {
  if (!StartsWithOtherCapital(bare) || ForeignPiece(bare[0]) == kNoPiece) return false;
  const std::optional<Pattern> pattern =
      ReadPattern(ForeignPiece(bare[0]), Lowered(bare.substr(1)));
  return pattern &&
         std::ranges::any_of(legal, [&](Move move) { return Matches(board, *pattern, move); });
}

// The file or the rank that tells `move` from those of other such pieces, or both.
std::string Disambiguation(const Board& board, Move move) {
  Bitboard rivals = 0;
  for (const Move other : MovesOn(board)) {
    if (other != move && To(other) == To(move) && board.at[From(other)] == board.at[From(move)])
      rivals |= Bit(From(other));
  }
  if (rivals == 0) return "";
  std::string from = SquareName(From(move));
  if ((rivals & FileMask(FileOf(From(move)))) == 0) return {from[0]};
  return (rivals & RankMask(RankOf(From(move)))) == 0 ? std::string{from[1]} : from;
}

std::string Listed(const Board& board, const MoveList& moves) {
  std::vector<std::string> names;
  for (const Move move : moves) names.push_back(SanName(board, move));
  std::ranges::sort(names);
  return fmt::format("{}", fmt::join(names, " "));
}

}  // namespace

std::string UciName(Move move) {
  std::string name = SquareName(From(move)) + SquareName(To(move));
  if (Promotion(move) != kNoPiece) name += absl::ascii_tolower(kPieceLetters[Promotion(move)]);
  return name;
}

std::string SanName(const Board& board, Move move) {
  const Piece piece = board.at[From(move)];
  const bool takes = board.Victim(move) != kNoPiece;
  std::string name = piece == kPawn ? SquareName(From(move)).substr(0, takes ? 1 : 0)
                                    : kPieceLetters[piece] + Disambiguation(board, move);
  name.append(takes ? "x" : "").append(SquareName(To(move)));
  if (Promotion(move) != kNoPiece) name += {'=', kPieceLetters[Promotion(move)]};
  if (board.IsCastling(move)) name = To(move) > From(move) ? "O-O" : "O-O-O";
  Board after = board;
  after.Play(move);
  return after.checkers == 0 ? name : name + (CanMove(after) ? "+" : "#");
}

std::string_view TakeMove(Words& words, std::string_view stops) {
  const std::string_view start = words.rest();
  const std::string_view word = words.Take(stops);
  const std::string_view square = word.substr(0, word.find('='));
  if (square.size() < 2 || !(square.ends_with('1') || square.ends_with('8')) ||
      square.size() + 1 < word.size())
    return word;

  const size_t piece = start.find_first_not_of(" =(", word.size());
  if (piece == std::string_view::npos || !HoldsAny("QRBN", start.substr(piece, 1))) return word;
  const size_t end = std::min(start.find_first_not_of(")+#!?", piece + 1), start.size());
  const std::string_view whole = start.substr(0, end);
  const bool stands_alone = Words(start.substr(end - 1)).Peek(stops).size() <= 1;
  // A lone N is the mark of a novelty.
  if (!stands_alone || Holds(whole, "(") != Holds(whole, ")") ||
      (start[piece] == 'N' && !HoldsAny(whole, "=(")))
    return word;
  words = Words(start.substr(end));
  return whole;
}

bool LooksLikeMove(std::string_view word) {
  if (word.size() > kMaxMoveBytes) return false;
  std::string bare = Lowered(WithoutMarks(word));
  if (IsNullMove(word) || (bare.size() > 1 && HoldsOnly(bare, "o0"))) return true;
  if (!bare.empty() && absl::ascii_isalpha(bare.back())) bare.pop_back();
  return bare.size() >= 2 && bare.size() <= 5 && IsFile(bare[bare.size() - 2]) &&
         absl::ascii_isdigit(bare.back());
}

bool IsNullMove(std::string_view word) {
  return word == "--" || word == "Z0" || word == "0000" || word == "@@@@";
}

absl::StatusOr<Move> ReadMove(const Board& board, std::string_view text) {
  if (IsNullMove(text)) {
    return Invalid("{} is a null move, which {}", Quote(text),
                   board.checkers != 0 ? "cannot answer a check" : "only a game's text may hold");
  }
  const std::string bare = text.size() <= kMaxMoveBytes ? WithoutMarks(text) : "";
  const std::vector<Pattern> readings = Readings(board, bare);
  const MoveList legal = MovesOn(board);
  if (MayBeForeign(board, bare, legal) ||
      (readings.empty() && StartsWithOtherCapital(bare) && LooksLikeMove(text))) {
    return Invalid(
        "{} starts with {}, which is no piece's letter in English; use K, Q, R, B or N, or for a "
        "pawn its file in lower case",
        Quote(text), bare[0]);
  }
  if (readings.empty()) {
    return absl::InvalidArgumentError(
        Quote(text) + " is not a move; write it as e2e4 or e7e8q, or as Nf3, exd5 or O-O");
  }
  for (const Pattern& pattern : readings) {
    MoveList matches;
    for (const Move move : legal) {
      if (Matches(board, pattern, move)) matches.push_back(move);
    }
    if (matches.size() == 1) return matches[0];
    if (matches.empty()) continue;
    return absl::InvalidArgumentError(
        fmt::format("{} is ambiguous; use one of {}", Quote(text), Listed(board, matches)));
  }
  return absl::InvalidArgumentError(fmt::format("{} is not legal for {}{}; the legal moves are {}",
                                                Quote(text), ColorName(board.mover),
                                                board.checkers != 0 ? ", who is in check" : "",
                                                legal.empty() ? "none" : Listed(board, legal)));
}

bool IsMark(std::string_view word) {
  return word.size() <= kMaxMoveBytes && !IsNullMove(word) && WithoutMarks(word).empty();
}

Piece PieceOfLetter(char letter) {
  const size_t index = kPieceLetters.find(absl::ascii_toupper(letter));
  return index == std::string_view::npos ? kNoPiece : static_cast<Piece>(index);
}

}  // namespace cutnode::chess
