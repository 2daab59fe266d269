// Tempo moves: those in a dead column, where no empty cell can matter to either player.
//
// They change nothing but the turn, so all are alike and only their number counts. And two of them
// cancel out: whoever wins or draws without them does so with them, by answering one with the
// other. That may make a win slower, so it does not hold for a side that only wants to lose late.
#pragma once

#include "games/connect4/position.h"

namespace cutnode::connect4 {

// The empty cells of the dead columns.
template <class B, class Bits>
CUTNODE_INLINE inline Bits TempoCells(const B& board, const Position<Bits>& position) {
  const Bits live = (position.mover.reach | position.waiter.reach) & ~position.all;
  const Bits dead_roofs = ~(live + board.cells()) & board.roof();
  return (dead_roofs - (dead_roofs >> board.size().height)) & ~position.all;
}

// Those of `moves` that a test needs, with at most one tempo move. For each that is left out, one
// of these is at least as good, unless gamma is 0 or more and the move loses.
template <class B, class Bits>
CUTNODE_INLINE inline Bits WithoutNeedlessTempi(const B& board, const Position<Bits>& position,
                                                Bits moves, Value gamma) {
  const Bits cells = TempoCells(board, position);
  const Bits tempi = moves & cells;
  const bool cancel_out = gamma >= 0 && CountBits(cells) % 2 == 0;
  return (moves ^ tempi) | (cancel_out ? 0 : tempi & -tempi);
}

}  // namespace cutnode::connect4
