// How costly it is likely to be to show that the side to move has no quick mate.
#pragma once

#include "games/chess/rules/board.h"

namespace cutnode::chess {

// About 2,400 for each doubling of the nodes. It grows with the mover's choices, and falls with the
// checks by which the other side can take those away.
int Initiative(const Board& board);

}  // namespace cutnode::chess
