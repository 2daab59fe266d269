// Pieces and moves.
//
// A move's number is from + 64 * to + 4096 * the piece that a pawn becomes. Castling is the
// king's move. Proof files hold these numbers.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "games/chess/rules/bitboard.h"
#include "search/game.h"

namespace cutnode::chess {

enum Piece : uint8_t { kNoPiece, kPawn, kKnight, kBishop, kRook, kQueen, kKing };

// By Piece. Black's are in lower case.
inline constexpr std::string_view kPieceLetters = ".PNBRQK";

constexpr std::string_view ColorName(Color color) { return color == kWhite ? "White" : "Black"; }

constexpr Move MakeMove(Square from, Square to, Piece promotion = kNoPiece) {
  return static_cast<Move>(from | to << 6 | promotion << 12);
}
constexpr Square From(Move move) { return static_cast<Square>(move & 63); }
constexpr Square To(Move move) { return static_cast<Square>(move >> 6 & 63); }
constexpr Piece Promotion(Move move) { return static_cast<Piece>(move >> 12); }

class MoveList {
 public:
  // Nine queens, two of each other piece and a king, each with the most moves that it can have.
  static constexpr size_t kCapacity = 9 * 27 + 2 * (14 + 13 + 8) + 8;

  void push_back(Move move) { moves_[size_++] = static_cast<uint16_t>(move); }
  void KeepIf(const auto& wanted) {
    size_t kept = 0;
    for (const uint16_t move : *this) {
      moves_[kept] = move;
      kept += static_cast<size_t>(wanted(move));
    }
    size_ = kept;
  }

  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Move operator[](size_t index) const { return moves_[index]; }
  uint16_t* begin() { return moves_.data(); }
  uint16_t* end() { return begin() + size_; }
  const uint16_t* begin() const { return moves_.data(); }
  const uint16_t* end() const { return begin() + size_; }

 private:
  size_t size_ = 0;
  std::array<uint16_t, kCapacity> moves_;
};

}  // namespace cutnode::chess
