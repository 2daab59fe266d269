#include "games/chess/notation/fen.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "absl/strings/ascii.h"
#include "games/chess/notation/move_text.h"
#include "games/chess/rules/possible.h"
#include "games/quote.h"

namespace cutnode::chess {
namespace {

// The longest game has fewer than 9,000 moves.
constexpr int kMaxCounter = 1'000'000;

// Each right's letter, and its rook.
constexpr std::array<std::pair<char, Square>, 4> kRights = {
    {{'K', 7}, {'Q', 0}, {'k', 63}, {'q', 56}}};

template <class... Args>
absl::Status FenError(fmt::format_string<Args...> reason, Args&&... args) {
  return absl::InvalidArgumentError("FEN: " + fmt::format(reason, std::forward<Args>(args)...));
}

absl::Status ReadPieces(std::string_view field, Board& board) {
  if (const auto ranks = std::ranges::count(field, '/') + 1; ranks != 8) {
    return FenError("the board has {} ranks; give 8, apart by \"/\"", ranks);
  }
  for (int rank = 7; rank >= 0; --rank) {
    const std::string_view row = field.substr(0, field.find('/'));
    field.remove_prefix(std::min(row.size() + 1, field.size()));
    int file = 0;
    for (size_t index = 0; index < row.size() && file <= 8; ++index) {
      const char c = row[index];
      if (c >= '1' && c <= '9') {
        file += c - '0';
      } else if (PieceOfLetter(c) == kNoPiece) {
        return FenError("rank {}, {}, may hold only 1 to 8 and the letters PNBRQK and pnbrqk",
                        rank + 1, Quote(row));
      } else if (file++ < 8) {
        board.Put(absl::ascii_isupper(c) ? kWhite : kBlack, PieceOfLetter(c),
                  SquareAt(file - 1, rank));
      }
    }
    if (file != 8) {
      return FenError("rank {}, {}, has {} than 8 squares", rank + 1, Quote(row),
                      file < 8 ? "fewer" : "more");
    }
  }
  return absl::OkStatus();
}

absl::Status ReadMover(std::string_view field, Board& board) {
  if (field == "b" || field == "B") {
    board.mover = kBlack;
  } else if (!field.empty() && field != "w" && field != "W") {
    return FenError("the side to move is {}; use w or b", Quote(field));
  }
  return absl::OkStatus();
}

absl::Status ReadCastling(std::string_view field, Board& board) {
  if (field == "-") return absl::OkStatus();
  for (const char letter : field) {
    const auto* right = std::ranges::find(kRights, letter, &std::pair<char, Square>::first);
    if (right == kRights.end()) {
      return FenError("the castling rights are {}; use letters of KQkq, or -", Quote(field));
    }
    board.castling |= Bit(right->second);
  }
  return absl::OkStatus();
}

absl::Status ReadEnPassant(std::string_view field, Board& board) {
  if (field.empty() || field == "-") return absl::OkStatus();
  const int file = absl::ascii_tolower(field[0]) - 'a';
  const int rank = RankFor(board.mover, 5);
  if (field.size() != 2 || file < 0 || file > 7 || field[1] != '1' + rank) {
    return FenError("the en passant square is {}; with {} to move, use one on rank {}, or -",
                    Quote(field), ColorName(board.mover), rank + 1);
  }
  board.en_passant = Bit(SquareAt(file, rank));
  return absl::OkStatus();
}

// A move number such as "12." or a result such as "1-0" is no counter.
bool IsCounter(std::string_view word) {
  if (word.starts_with('-')) word.remove_prefix(1);
  return !word.empty() && std::ranges::all_of(word, absl::ascii_isdigit);
}

char LetterAt(const Board& board, Square square) {
  const char letter = kPieceLetters[board.at[square]];
  return board.ColorAt(square) == kWhite ? letter : absl::ascii_tolower(letter);
}

}  // namespace

absl::StatusOr<Position> TakeFen(Words& words) {
  Position position;
  Board& board = position.board;
  for (const auto read : {ReadPieces, ReadMover, ReadCastling, ReadEnPassant}) {
    const std::string_view field = words.Peek() == "moves" ? "" : words.Take();
    if (absl::Status status = read(field, board); !status.ok()) return status;
  }
  for (const auto& [name, counter] : {std::pair("FEN: the half-move clock", &position.clock),
                                      std::pair("FEN: the move number", &position.move_number)}) {
    if (!IsCounter(words.Peek())) break;
    const absl::StatusOr<int> number = ReadCounter(name, words.Take());
    if (!number.ok()) return number.status();
    *counter = *number;
  }
  position.move_number = std::max(position.move_number, 1);

  if (const std::optional<std::string> reason = WhyImpossible(board)) {
    return absl::InvalidArgumentError("the position is impossible: " + *reason);
  }
  board.mover = Other(board.mover);
  board.EndTurn(board.en_passant);
  return position;
}

absl::StatusOr<int> ReadCounter(std::string_view name, std::string_view word) {
  const std::optional<int> number = ReadNumber(word);
  if (number && *number >= 0 && *number <= kMaxCounter) return *number;
  return absl::InvalidArgumentError(
      fmt::format("{} is {}; use 0 to {}", name, Quote(word), kMaxCounter));
}

std::string Fen(const Position& position) {
  const Board& board = position.board;
  std::string pieces;
  for (int rank = 7; rank >= 0; --rank) {
    for (int file = 0; file < 8; ++file) {
      if (const Square square = SquareAt(file, rank); board.at[square] != kNoPiece) {
        pieces += LetterAt(board, square);
      } else if (file > 0 && absl::ascii_isdigit(pieces.back())) {
        ++pieces.back();
      } else {
        pieces += '1';
      }
    }
    if (rank > 0) pieces += '/';
  }
  std::string rights;
  for (const auto& [letter, rook] : kRights) {
    if ((board.castling & Bit(rook)) != 0) rights += letter;
  }
  return fmt::format(
      "{} {} {} {} {} {}", pieces, board.mover == kWhite ? 'w' : 'b', rights.empty() ? "-" : rights,
      board.en_passant == 0 ? "-" : SquareName(First(board.en_passant)),
      std::min(position.clock, kMaxCounter), std::min(position.move_number, kMaxCounter));
}

std::string FenWithTrail(const Position& position) {
  std::string text = Fen(position.BeforeTrail());
  if (position.trail_size > 0) text += " moves";
  for (const Move move : position.trail()) text += ' ' + UciName(move);
  return text;
}

std::string DrawBoard(const Board& board) {
  std::string text;
  for (int rank = 7; rank >= 0; --rank) {
    text += {static_cast<char>('1' + rank), ' '};
    for (int file = 0; file < 8; ++file) text += {' ', LetterAt(board, SquareAt(file, rank))};
    text += '\n';
  }
  return text + "   a b c d e f g h\n";
}

}  // namespace cutnode::chess
