// Discs that can never be turned, and the bound that they put on the score.
#pragma once

#include <cstring>

#include "games/othello/board.h"
#include "games/othello/line_tables.h"

namespace cutnode::othello {

inline Bits StableOnEdges(Board board) {
  constexpr Bits kColumnA = 0x0101'0101'0101'0101;
  const auto row = [&](int shift) -> Bits {
    return kLineTables.stable_on_edge[board.own >> shift & 255][board.theirs >> shift & 255];
  };
  // The products carry a column's bits into a byte, and all but its ends back.
  const auto column = [&](int shift) -> Bits {
    const auto pack = [&](Bits discs) {
      return (discs >> shift & kColumnA) * 0x0102'0408'1020'4080 >> 56;
    };
    const Bits stable = kLineTables.stable_on_edge[pack(board.own)][pack(board.theirs)];
    return ((stable & 0x7e) * 0x0002'0408'1020'4081 & kColumnA) << shift;
  };
  return row(0) | row(56) << 56 | column(0) | column(7);
}

inline constexpr int kStabRounds = 4;
// Some of the side to move's. Off the edges, a disc is stable if each line through it is full or
// gives it a stable neighbour of its colour. `empty_count` is the board's.
inline Bits StableDiscs(Board board, int empty_count) {
  using Lines = Bits __attribute__((vector_size(32)));
  Lines open{};
  Bits empty = board.empty();
  for (int count = 0; count < empty_count; ++count, empty &= empty - 1) {
    Lines lines;
    std::memcpy(&lines, kLineTables.crosses[FirstOf(empty)].others.data(), sizeof lines);
    open |= lines;
  }
  const Bits inner = board.own & 0x007e'7e7e'7e7e'7e00;
  Bits stable = StableOnEdges(board) | (inner & ~(open[0] | open[1] | open[2] | open[3]));
  // More rounds would seldom find enough to pay for a test of when to stop.
  for (int round = 0; round < kStabRounds; ++round) {
    Bits more = inner;
    for (int line = 0; line < 4; ++line) {
      more &= ~open[line] | stable << kSteps[line] | stable >> kSteps[line];
    }
    stable |= more;
  }
  return stable;
}

inline constexpr int kStabMargin = 8;
inline constexpr int kStabSlope = 0;

// The most that the side to move can score, if their stable discs may put that below gamma.
inline int Ceiling(Board board, int empty_count, int gamma) {
  if (kSquares - 2 * (Count(board.theirs) - kStabMargin - kStabSlope * empty_count / 4) >= gamma)
    return kSquares;
  return kSquares - 2 * Count(StableDiscs(board.Passed(), empty_count));
}

}  // namespace cutnode::othello
