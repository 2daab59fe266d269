// The legal moves on a board. Draws by rule are no concern of it.
#pragma once

#include "games/chess/rules/board.h"
#include "games/chess/rules/move.h"

namespace cutnode::chess {

MoveList MovesOn(const Board& board);
// Of the promotions, only those to a queen.
MoveList CapturesAndPromotions(const Board& board);
bool CanMove(const Board& board);
// `move` is legal.
bool GivesCheck(const Board& board, Move move);

}  // namespace cutnode::chess
