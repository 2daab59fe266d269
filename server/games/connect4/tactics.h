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
      hint = WinsInTwo(after, (after + board_.bottom()) & board_.cells()) &
             Replies(board_, after ^ attacker_, after);
      if (hint == 0) return cell;
      moves ^= cell;
    }
    return 0;
  }

  // Some of `moves` that leave no defence; 0 if there are none.
  [[gnu::always_inline]] Bits WinInThree(Bits all, Bits moves) const {
    alignas(32) Bits replies[B::kMaxWidth];
    const Bits quick = Gather<Lanes>(board_, moves, [&](Lanes cell, int column) CUTNODE_INLINE {
      const Lanes safe = Replies(board_, attacker_ | cell, all | cell);
      Store(safe, replies[column]);
      return WhereZero(safe, cell);
    });
    if (quick != 0) return quick;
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
