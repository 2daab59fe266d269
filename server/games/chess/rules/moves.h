// The legal moves on a board. Draws by rule are no concern of it.
#pragma once

#include "games/chess/rules/board.h"
#include "games/chess/rules/move.h"

namespace cutnode::chess {

// Where the mover's pawn could step or take, but for pins, checks and en passant.
inline Bitboard PawnTargets(const Board& board, Square from) {
  const Color color = board.mover;
  const Bitboard step = Forward(color, Bit(from)) & ~board.occupied();
  const Bitboard leap = Forward(color, step) & RankMask(RankFor(color, 3)) & ~board.occupied();
  return step | leap | (PawnAttacks(color, Bit(from)) & board.theirs());
}

MoveList MovesOn(const Board& board);
// Of the promotions, only those to a queen.
MoveList CapturesAndPromotions(const Board& board);
bool CanMove(const Board& board);
// `move` is legal.
bool GivesCheck(const Board& board, Move move);

}  // namespace cutnode::chess
