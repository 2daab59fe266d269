#pragma once

#include <array>

#include "games/chess/rules/moves.h"

namespace cutnode::chess {

// Tells most of the mover's checks from its other moves at a glance. `board` must outlive it.
class CheckSquares {
 public:
  explicit CheckSquares(const Board& board) : board_(board) {
    const Square king = board.King(Other(board.mover));
    const Bitboard diagonal = BishopAttacks(king, board.occupied());
    const Bitboard straight = RookAttacks(king, board.occupied());
    squares_ = {0,
                PawnAttacks(Other(board.mover), Bit(king)),
                KnightAttacks(king),
                diagonal,
                straight,
                diagonal | straight,
                0};
    for (const Square slider : Squares{board.SlidersAttacking(king, 0) & board.own()}) {
      const Bitboard shield = Between(king, slider) & board.occupied();
      if (!Several(shield)) unmasking_ |= shield & board.own();
    }
    const Bitboard pawns =
        RankMask(RankFor(board.mover, 6)) | PawnAttacks(Other(board.mover), board.en_passant);
    doubtful_ = unmasking_ | (pawns & board.pieces[kPawn]) |
                (board.castling != 0 ? board.pieces[kKing] : 0);
  }

  // Where such a piece would attack the other king.
  Bitboard For(Piece piece) const { return squares_[piece]; }
  // The mover's pieces that alone stand between one of its sliders and that king.
  Bitboard unmasking() const { return unmasking_; }

  // `move` is legal.
  bool GivesCheck(Move move) const {
    if ((doubtful_ & Bit(From(move))) != 0) return chess::GivesCheck(board_, move);
    return (squares_[board_.at[From(move)]] & Bit(To(move))) != 0;
  }

 private:
  const Board& board_;
  std::array<Bitboard, kKing + 1> squares_;
  Bitboard unmasking_ = 0;
  Bitboard doubtful_;  // These pieces may check in another way.
};

}  // namespace cutnode::chess
