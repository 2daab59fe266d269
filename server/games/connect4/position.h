#pragma once

#include "games/connect4/rules.h"

namespace cutnode::connect4 {

// The stones, with what follows from them and is cheaper to carry than to work out again.
// A move changes only its player's threats and the opponent's reach.
template <class Bits>
struct Position : Stones<Bits> {
  Bits own_threats = 0;  // Empty cells that would complete a four.
  Bits their_threats = 0;
  Bits own_reach = 0;  // The cells of every line that the opponent has no stone in.
  Bits their_reach = 0;

  // After a stone in `cell`, which leaves its player `threats` and the opponent `reach`.
  Position After(Bits cell, Bits threats, Bits reach) const {
    return {{this->theirs(), this->all | cell, this->empty - 1},
            their_threats & ~cell,
            threats,
            reach,
            own_reach};
  }
};

// Those of the `playable` cells that do not let the opponent complete one of `threats` next.
template <class T>
[[gnu::always_inline]] inline T SafeCells(T playable, T threats) {
  const T forced = playable & threats;
  const T candidates = forced != 0 ? forced : playable;
  return (forced & (forced - 1)) != 0 ? T{} : candidates & ~(threats >> 1);
}

// The safe cells of the side to move, whose opponent has `stones`.
template <class B, class T>
[[gnu::always_inline]] inline T Replies(const B& board, T stones, T all) {
  return SafeCells((all + board.bottom()) & board.cells(),
                   Completions(stones, board.stride()) & board.cells());
}

// The test "value >= gamma" asks whether one side, the attacker, wins with so many more stones.
struct Duel {
  bool attacking;  // The attacker is to move.
  int stones;

  // The moves until the last of those stones.
  int height() const { return 2 * stones - static_cast<int>(attacking); }
};

constexpr Duel DuelOf(int empty, Value gamma) {
  return {gamma > 0,
          static_cast<int>(gamma > 0 ? WinWith(empty) + 1 - gamma : WinWith(empty - 1) + gamma)};
}

}  // namespace cutnode::connect4
