// The last plies of a test: whether the attacker wins with its next two or three stones.
//
// Most nodes of a search lie here, and need no ordering, no keys and no table. In every function
// the side to move cannot win at once, `moves` are its safe cells, and the board has room for the
// stones in question.
#pragma once

#include "games/connect4/lanes.h"
#include "games/connect4/lines.h"
#include "games/connect4/position.h"

namespace cutnode::connect4 {

inline constexpr int kTacticalStones = 3;

// Zero only if no move of the side with `stones` leaves its opponent without a safe reply. It
// judges all moves at once, and is seldom wrong the other way. None of its `threats` can be played
// yet.
template <class B, class T>
CUTNODE_INLINE inline T MayWinInTwo(const B& board, T stones, T threats, T all) {
  const T playable = (all + board.bottom()) & board.cells();

  // Two cells are partners if they make a line with two stones: to play one is to threaten the
  // other. A move forces a reply in each playable partner, and maybe in the cell above itself.
  const T forces_above = playable & (threats >> 1 | (stones << 1 & stones << 2));
  T forces_once = forces_above;
  T forces_twice{};
  T neighbours[3];  // By direction: the left one of two partners that touch.
  T playable_neighbours[3];
#pragma GCC unroll 3
  for (int direction = 0; direction < 3; ++direction) {
    const int step = board.stride() - 1 + direction;
    const T before = stones << step;
    const T first = stones >> step;
    const T second = stones >> 2 * step;
    const T beside = before | stones >> 3 * step;
    const auto count_partners = [&](T left, int distance) CUTNODE_INLINE {
      left &= playable & playable >> distance;
      const T right = left << distance;
      forces_twice |= (forces_once & (left | right)) | (left & right);
      forces_once |= left | right;
      return left;
    };
    neighbours[direction] = (before & stones << 2 * step) | (second & beside);
    playable_neighbours[direction] = count_partners(neighbours[direction], step);
    count_partners(first & beside, 2 * step);
    count_partners(first & second, 3 * step);
  }

  // The forced reply lies under a second threat.
  const T stacked = (forces_above & threats >> 2) | (playable_neighbours[0] & neighbours[1]) |
                    (playable_neighbours[1] & (neighbours[2] | neighbours[0] >> 1)) |
                    (playable_neighbours[2] & neighbours[1] >> 1);

  // Zugzwang: the move leaves no reply in its own column, and all others lie under threats.
  const T closing = playable & (threats >> 2 | board.roof() >> 1);
  const T spare = playable & ~closing & ~(Completions(stones | closing, board.stride()) >> 1);
  return forces_twice | stacked | WhereZero(spare, closing);
}

template <class Lanes, class B>
class Tactics {
 public:
  using Bits = typename B::Bits;

  Tactics(const B& board, Bits attacker) : board_(board), attacker_(attacker) {}

  // Those of `moves` that leave the defender no safe reply.
  [[gnu::always_inline]] Bits WinsInTwo(Bits all, Bits moves) const {
    return Gather<Lanes>(board_, moves, [&](Lanes cell, int) CUTNODE_INLINE {
      return WhereZero(Replies(board_, attacker_ | cell, all | cell), cell);
    });
  }

  // One of the defender's `moves` after which there is no win in two, or 0. Tries `hint` first.
  [[gnu::always_inline]] Bits Defence(Bits all, Bits moves, Bits hint) const {
    while (moves != 0) {
      const Bits cell = Lowest((moves & hint) != 0 ? moves & hint : moves);
      const Bits after = all | cell;
      hint = WinsInTwo(after, (after + board_.bottom()) & board_.cells());
      if (hint != 0) hint &= Replies(board_, after ^ attacker_, after);
      if (hint == 0) return cell;
      moves ^= cell;
    }
    return 0;
  }

  // Some of `moves` that leave no defence; 0 if there are none.
  [[gnu::always_inline]] Bits WinInThree(Bits all, Bits moves) const {
    // A move that wins in two is marked by its cell. One that the likeliest defence surely answers
    // is marked by the cell above.
    alignas(32) Bits replies[B::kMaxWidth];
    const Bits marks = Gather<Lanes>(board_, moves, [&](Lanes cell, int column) CUTNODE_INLINE {
      const Lanes stones = attacker_ | cell;
      const Lanes threats = Completions(stones, board_.stride()) & board_.cells();
      const Lanes safe = SafeCells(((all | cell) + board_.bottom()) & board_.cells(), threats);
      Store(safe, replies[column]);
      const Lanes above = safe & cell << 1;
      const Lanes reply = above | WhereZero(above, safe & ~(safe - 1));
      return WhereZero(safe, cell) |
             WhereZero(MayWinInTwo(board_, stones, threats, all | cell | reply), cell << 1);
    });
    if ((marks & moves) != 0) return marks & moves;
    moves &= ~(marks >> 1);
    for (; moves != 0; moves &= moves - 1) {
      const Bits cell = Lowest(moves);
      const Tactics next(board_, attacker_ | cell);
      if (next.Defence(all | cell, replies[board_.ColumnOf(cell)], cell << 1) == 0) return cell;
    }
    return 0;
  }

 private:
  static Bits Lowest(Bits cells) { return cells & -cells; }

  const B& board_;
  Bits attacker_;
};

}  // namespace cutnode::connect4
