// Othello on bitboards, in portable code. Square 0 is a1, 1 is b1, and 63 is h8.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace cutnode::othello {

using Bits = uint64_t;

inline constexpr int kSquares = 64;
inline constexpr Bits kRow1 = 0xff;
inline constexpr Bits kColumnA = 0x0101'0101'0101'0101;
inline constexpr Bits kEdges = 0xff81'8181'8181'81ff;
inline constexpr Bits kCorners = 0x8100'0000'0000'0081;
inline constexpr Bits kInnerColumns = 0x7e7e'7e7e'7e7e'7e7e;

constexpr Bits BitOf(int square) { return Bits{1} << square; }
constexpr int Count(Bits bits) { return std::popcount(bits); }
constexpr int FirstOf(Bits bits) { return std::countr_zero(bits); }

struct Board {
  Bits own;  // Of the side to move.
  Bits theirs;

  constexpr Bits empty() const { return ~(own | theirs); }
  constexpr Board Passed() const { return {theirs, own}; }
  constexpr Board After(int square, Bits flips) const {
    return {theirs ^ flips, own ^ flips ^ BitOf(square)};
  }
  // The disc difference of a finished game. Empty squares go to the winner.
  constexpr int Score() const {
    const int lead = Count(own) - Count(theirs);
    const int left = Count(empty());
    return lead + (lead > 0 ? left : 0) - (lead < 0 ? left : 0);
  }
  constexpr bool operator==(const Board&) const = default;
};

// The four lines through a square, as the step to the next square of the row, the column and the
// two diagonals.
inline constexpr std::array kSteps = {1, 8, 7, 9};

// Where a disc can lie between two others along a line.
constexpr Bits Enclosable(int step) { return step == 8 ? ~Bits{0} : kInnerColumns; }

// By line, the squares from one square to the rim: those with higher numbers, and with lower.
struct alignas(64) Rays {
  std::array<Bits, 4> up;
  std::array<Bits, 4> down;
};

inline constexpr std::array<Rays, kSquares> kRays = [] {
  constexpr std::array kColumnSteps = {1, 0, -1, 1};
  std::array<Rays, kSquares> rays{};
  for (int square = 0; square < kSquares; ++square) {
    for (int line = 0; line < 4; ++line) {
      int column = square % 8 + kColumnSteps[line];
      for (int next = square + kSteps[line]; next < kSquares && column >= 0 && column < 8;
           next += kSteps[line], column += kColumnSteps[line]) {
        rays[square].up[line] |= BitOf(next);
        rays[next].down[line] |= BitOf(square);
      }
    }
  }
  return rays;
}();

// The squares where the side to move can play.
constexpr Bits Moves(Board board) {
  Bits moves = 0;
  for (const int step : kSteps) {
    const Bits between = board.theirs & Enclosable(step);
    Bits up = between & (board.own << step);
    Bits down = between & (board.own >> step);
    for (int length = 1; length < 6; ++length) {
      up |= between & (up << step);
      down |= between & (down >> step);
    }
    moves |= up << step | down >> step;
  }
  return moves & board.empty();
}

// The discs that a move to an empty square turns: none if it is not legal.
constexpr Bits Flips(Board board, int square) {
  Bits flips = 0;
  for (int line = 0; line < 4; ++line) {
    const Bits up = kRays[square].up[line];
    const Bits up_ends = up & ~board.theirs;
    const Bits up_end = up_ends & -up_ends & board.own;
    flips |= up_end != 0 ? up & (up_end - 1) : 0;

    const Bits down = kRays[square].down[line];
    const Bits down_end = std::bit_floor(down & ~board.theirs) & board.own;
    flips |= down & (-down_end << 1);
  }
  return flips;
}

}  // namespace cutnode::othello
