// The last moves before a mate, where a mate search spends nearly all its time. They are worked out
// on the board alone, so draws by rule are the caller's concern.
#pragma once

#include <optional>

#include "games/chess/rules/board.h"

namespace cutnode::chess {

std::optional<Move> MateInOne(const Board& board);

// How many replies to `move` leave no mate in one, counting no further than `most`. Stalemate
// counts as that many. `hint` is tried first, and becomes the last such reply that was found.
int CountParries(const Board& board, Move move, int most, Move& hint);

}  // namespace cutnode::chess
