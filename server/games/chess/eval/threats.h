#pragma once

#include <array>
#include <cstddef>

#include "games/chess/rules/board.h"

namespace cutnode::chess {

// What the side that is not to move attacks.
class Threats {
 public:
  static constexpr size_t kPerils = 9;

  Threats() = default;
  explicit Threats(const Board& board) {
    const Color them = Other(board.mover);
    attacked_ = PawnAttacks(them, board.Of(them, kPawn));
#pragma GCC unroll 4
    for (const Piece piece : {kKnight, kBishop, kRook, kQueen}) {
      by_lesser_[piece] = piece == kBishop ? by_lesser_[kKnight] : attacked_;
      for (const Square square : Squares{board.Of(them, piece)}) {
        attacked_ |= Attacks(them, piece, square, board.occupied());
      }
    }
    attacked_ |= KingAttacks(board.King(them));
  }

  // Below kPerils: whether each end of the move is safe, attacked, or attacked by a lesser piece.
  size_t Peril(Piece piece, Move move) const {
    const auto at = [&](Square square) {
      return (attacked_ >> square & 1) + (by_lesser_[piece] >> square & 1);
    };
    return 3 * at(From(move)) + at(To(move));
  }

 private:
  Bitboard attacked_ = 0;
  std::array<Bitboard, kKing + 1> by_lesser_{};
};

}  // namespace cutnode::chess
