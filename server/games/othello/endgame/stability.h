// Discs that can never be turned, and the bound that they put on the score.
#pragma once

#include <cstring>

#include "games/othello/rules/board.h"
#include "games/othello/rules/line_tables.h"

namespace cutnode::othello {

template <class P>
Bits StableOnEdges(Board board) {
  Bits stable = 0;
#pragma GCC unroll 4
  for (const Bits edge : {kRow1, kRow1 << 56, kColumnA, kColumnA << 7}) {
    const Bits own = P::Pack(board.own, edge);
    stable |= P::Spread(kLineTables.stable_on_edge[own][P::Pack(board.theirs, edge)], edge);
  }
  return stable;
}

// Some of the side to move's. Off the edges, a disc is stable if each line through it is full or
// gives it a stable neighbour of its colour. `empty_count` is the board's.
template <class P>
Bits StableDiscs(Board board, int empty_count) {
  using Lines = Bits __attribute__((vector_size(32)));
  Lines open{};
  Bits empty = board.empty();
  for (int count = 0; count < empty_count; ++count, empty &= empty - 1) {
    Lines lines;
    std::memcpy(&lines, kLineTables.crosses[FirstOf(empty)].others.data(), sizeof lines);
    open |= lines;
  }
  const Bits inner = board.own & ~kEdges;
  Bits stable = StableOnEdges<P>(board) | (inner & ~(open[0] | open[1] | open[2] | open[3]));
  // More rounds would seldom find enough to pay for a test of when to stop.
  const int rounds = empty_count < 7 ? 3 : 4;
  for (int round = 0; round < rounds; ++round) {
    Bits more = inner;
#pragma GCC unroll 4
    for (int line = 0; line < 4; ++line) {
      more &= ~open[line] | stable << kSteps[line] | stable >> kSteps[line];
    }
    stable |= more;
  }
  return stable;
}

// The most that the side to move can score. Stable discs are counted only if they might well put
// that below gamma.
template <class P>
int Ceiling(Board board, int empty_count, int gamma) {
  constexpr int kFewestUnstable = 10;  // Nearly always.
  if (kSquares - 2 * (Count(board.theirs) - kFewestUnstable) >= gamma) return kSquares;
  return kSquares - 2 * Count(StableDiscs<P>(board.Passed(), empty_count));
}

}  // namespace cutnode::othello
