// What the terms of the evaluation are made of.
#pragma once

#include <algorithm>

#include "games/chess/rules/bitboard.h"

namespace cutnode::chess {

// Centipawns with all pieces on the board, and with none but kings and pawns.
struct Score {
  int opening = 0;
  int ending = 0;

  constexpr Score operator+(Score other) const {
    return {opening + other.opening, ending + other.ending};
  }
  constexpr Score operator*(int factor) const { return {opening * factor, ending * factor}; }
  constexpr Score operator/(int divisor) const { return {opening / divisor, ending / divisor}; }
  constexpr Score operator-(Score other) const { return *this + other * -1; }
  constexpr void operator+=(Score other) { *this = *this + other; }
};

constexpr int Gap(int one, int other) { return std::max(one - other, other - one); }

// In moves of a king.
constexpr int Distance(Square one, Square other) {
  return std::max(Gap(FileOf(one), FileOf(other)), Gap(RankOf(one), RankOf(other)));
}

// Of a file or a rank: 0 at the edge, 3 in the middle.
constexpr int Inwardness(int line) { return std::min(line, 7 - line); }
// 0 in a corner, 6 in the centre.
constexpr int Centrality(Square square) {
  return Inwardness(FileOf(square)) + Inwardness(RankOf(square));
}

// All that lies ahead of `set` on its files, as `color` moves.
constexpr Bitboard Ahead(Color color, Bitboard set) {
  set = Forward(color, set);
  for (const int shift : {8, 16, 32}) set |= color == kWhite ? set << shift : set >> shift;
  return set;
}

}  // namespace cutnode::chess
