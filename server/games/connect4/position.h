#pragma once

#include <utility>

#include "games/connect4/lanes.h"
#include "games/connect4/rules.h"

namespace cutnode::connect4 {

// What can still win for one player. `T` is a board's word or a vector of them.
template <class T>
struct Chances {
  T threats{};  // Empty cells that would complete a four.
  // The cells that can still matter to the player: those of its threats that play can get to, and
  // the cells of its other open lines. A line through a threat adds nothing to the threat.
  T reach{};
};

// The stones, with what follows from them and is cheaper to carry than to work out again.
template <class Bits>
struct Position : Stones<Bits> {
  Chances<Bits> mover;
  Chances<Bits> waiter;
};

// The chances of two players, from their stones and their threats.
//
// Players who take a win when they have one never fill a column past a threat of both, nor past
// two threats of one player, one above the other. The second of those two is that player's alone.
template <class B, class T>
CUTNODE_INLINE inline std::pair<Chances<T>, Chances<T>> ChancesOf(const B& board, T first,
                                                                  T first_threats, T second,
                                                                  T second_threats) {
  const T first_stacks = first_threats & first_threats << 1;
  const T second_stacks = second_threats & second_threats << 1;
  const T ends = (first_threats & second_threats) | first_stacks | second_stacks | board.roof();
  const T attainable = (ends ^ (ends - board.bottom())) & board.cells();
  const auto chances = [&](T threats, T open) CUTNODE_INLINE {
    return Chances<T>{threats, CellsInFours(open & ~threats, board.stride()) | (open & threats)};
  };
  return {chances(first_threats, attainable & ~second & ~second_stacks),
          chances(second_threats, attainable & ~first & ~first_stacks)};
}

// The chances of the side to move and of its opponent, after it has played `cell`.
template <class B, class Bits, class T>
CUTNODE_INLINE inline std::pair<Chances<T>, Chances<T>> ChancesAfter(const B& board,
                                                                     const Position<Bits>& position,
                                                                     T cell) {
  const T own = position.own | cell;
  const T empty = board.cells() & ~(position.all | cell);
  return ChancesOf<B, T>(board, own, Completions(own, board.stride()) & empty,
                         T{} | position.theirs(), position.waiter.threats & empty);
}

// Those of the `playable` cells that do not let the opponent complete one of `threats` next.
template <class T>
[[gnu::always_inline]] inline T SafeCells(T playable, T threats) {
  const T forced = playable & threats;
  const T candidates = forced | WhereZero(forced, playable);
  return WhereZero(forced & (forced - 1), candidates & ~(threats >> 1));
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
