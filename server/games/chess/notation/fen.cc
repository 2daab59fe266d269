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
  if (HoldsOnly(field, "-")) return absl::OkStatus();
  for (const char letter : field) {
    // Shredder-FEN names a right by its rook's file.
    const auto is_meant = [&](const std::pair<char, Square>& right) {
      const Color color = absl::ascii_isupper(letter) ? kWhite : kBlack;
      return letter == right.first ||
             (absl::ascii_tolower(letter) == 'a' + FileOf(right.second) &&
              RankOf(right.second) == RankFor(color, 0) &&
              board.Of(color, kKing) == Bit(SquareAt(4, RankOf(right.second))));
    };
    const auto* right = std::ranges::find_if(kRights, is_meant);
    if (right != kRights.end()) {
      board.castling |= Bit(right->second);
    } else if (letter != '-') {
      return FenError("the castling rights are {}; use letters of KQkq, or -", Quote(field));
    }
  }
  return absl::OkStatus();
}

// A square on the other side's rank is stale if `surely_field`, and else may be a move.
absl::Status ReadEnPassant(std::string_view field, bool surely_field, Board& board) {
  if (HoldsOnly(field, "-")) return absl::OkStatus();
  const int file = absl::ascii_tolower(field[0]) - 'a';
  const int rank = field.back() - '1';
  const int passed = RankFor(board.mover, 5);
  if (field.size() != 2 || file < 0 || file > 7 ||
      (rank != passed && (!surely_field || rank != 7 - passed))) {
    return FenError("the en passant square is {}; with {} to move, use one on rank {}, or -",
                    Quote(field), ColorName(board.mover), passed + 1);
  }
  board.en_passant = Bit(SquareAt(file, rank));
  return absl::OkStatus();
}

// Each king stands between two rooks on its back rank, on one file that is not e.
bool LooksLikeChess960(const Board& board) {
  const auto is_set_up = [&](Color color) {
    const Bitboard king = board.Of(color, kKing) & RankMask(RankFor(color, 0));
    const Bitboard rooks = board.Of(color, kRook) & RankMask(RankFor(color, 0));
    return (rooks & (king - 1)) != 0 && (rooks & ~(king - 1)) != 0;
  };
  return Count(board.castling) == 4 && is_set_up(kWhite) && is_set_up(kBlack) &&
         FileOf(board.King(kWhite)) == FileOf(board.King(kBlack)) &&
         FileOf(board.King(kWhite)) != 4;
}

// Each right is tried alone on a board that is possible without any.
void DropStaleRights(Board& board, Warnings& warnings) {
  Board bare = board;
  bare.castling = bare.en_passant = 0;
  if (WhyImpossible(bare)) return;
  for (const auto& [letter, rook] : kRights) {
    bare.castling = board.castling & Bit(rook);
    if (bare.castling == 0 || !WhyImpossible(bare)) continue;
    board.castling ^= Bit(rook);
    Warn(
        warnings,
        fmt::format("FEN: the castling right {} was dropped, since its king or rook is not at home",
                    letter));
  }
  if (board.en_passant == 0) return;
  const Square passed = First(board.en_passant);
  if (RankOf(passed) == RankFor(board.mover, 5) && !WhyImpossible(board)) return;
  board.en_passant = 0;
  Warn(warnings,
       fmt::format(
           "FEN: the en passant square {} was dropped, since no pawn can just have passed it",
           SquareName(passed)));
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

absl::StatusOr<Position> TakeFen(Words& words, Warnings* warnings) {
  Position position;
  Board& board = position.board;
  const auto take_field = [&] {
    const std::string_view next = words.Peek();
    const bool is_later =
        next == "moves" || next == "bm" || next == "am" || next == "dm" || next == "id";
    return is_later ? "" : words.Take();
  };
  for (const auto read : {ReadPieces, ReadMover, ReadCastling}) {
    if (absl::Status status = read(take_field(), board); !status.ok()) return status;
  }
  const std::string_view passed = IsCounter(words.Peek()) ? "" : take_field();
  const bool surely_field = warnings != nullptr && IsCounter(words.Peek());
  if (absl::Status status = ReadEnPassant(passed, surely_field, board); !status.ok()) return status;
  for (const auto& [name, counter] : {std::pair("FEN: the half-move clock", &position.clock),
                                      std::pair("FEN: the move number", &position.move_number)}) {
    if (!IsCounter(words.Peek())) break;
    const absl::StatusOr<int> number = ReadCounter(name, words.Take());
    if (!number.ok()) return number.status();
    *counter = *number;
  }
  position.move_number = std::max(position.move_number, 1);

  if (LooksLikeChess960(board))
    return FenError("this is Chess960, and only standard chess is played");
  if (warnings != nullptr) DropStaleRights(board, *warnings);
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

Diagram DiagramOf(const Board& board) {
  const std::string fen = Fen({.board = board});
  Diagram diagram{.key = fen.substr(0, fen.size() - std::string_view(" 0 1").size())};
  for (int rank = 7; rank >= 0; --rank) {
    for (int file = 0; file < 8; ++file) {
      const Square square = SquareAt(file, rank);
      Diagram::Cell& cell = diagram.cells.emplace_back(Diagram::Cell{SquareName(square)});
      if (board.at[square] != kNoPiece) cell.piece = LetterAt(board, square);
      if (absl::ascii_islower(cell.piece)) cell.side = Side::kMin;
      if (rank == 0) diagram.column_labels.push_back({cell.name[0]});
      if (file == 0) diagram.row_labels.push_back({cell.name[1]});
    }
  }
  return diagram;
}

}  // namespace cutnode::chess
