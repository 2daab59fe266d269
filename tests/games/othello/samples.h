// Seeded boards for the tests.
#pragma once

#include <vector>

#include "games/othello/rules/rules.h"
#include "games/path.h"
#include "tests/search/trial.h"

namespace cutnode::othello {

// Any filling, whether play can reach it or not. One side often has most of the discs.
inline Position AnyPosition(int empty, Dice& dice) {
  Bits filled = ~Bits{0};
  while (Count(~filled) < empty) filled &= ~BitOf(static_cast<int>(dice.Between(0, kSquares - 1)));
  const int64_t own_tenths = dice.Between(1, 9);
  Bits own = 0;
  for (int square = 0; square < kSquares; ++square) {
    if (dice.Between(1, 10) <= own_tenths) own |= BitOf(square);
  }
  return Position::Of({filled & own, filled & ~own}, dice.Pick({Side::kMax, Side::kMin}));
}

// From random play, which may end the game sooner.
inline Position PlayedPosition(int empty, Dice& dice) {
  Position position = kStart;
  while (position.empty > empty && !Rules::Outcome(position)) {
    position = Rules::Play(position, dice.Pick(Rules::LegalMoves(position)));
  }
  return position;
}

inline Position SomePosition(int empty, Dice& dice) {
  return dice.OneIn(3) ? AnyPosition(empty, dice) : PlayedPosition(empty, dice);
}

// Those that this processor can run.
inline std::vector<Path> Paths() {
  if (FastestPath() == Path::kPortable) return {Path::kPortable};
  return {Path::kPortable, FastestPath()};
}

}  // namespace cutnode::othello
