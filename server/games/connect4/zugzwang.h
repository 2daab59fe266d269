// What a player can prove by only ever answering the opponent's last stone (Allis's claimeven,
// baseinverse and odd threats).
//
// The empty cells are paired: each with the one above it, counting down from the top of its
// column, and the lowest cells that this leaves over with each other. The follower answers in the
// same pair, and so gets every upper cell. No column is filled past a threat of the follower's
// on such a cell. With an odd number of empty cells, one column must be paired downward from such
// a threat instead. If the other cells hold no four for the opponent, the follower cannot lose.
#pragma once

#include "games/connect4/lanes.h"
#include "games/connect4/lines.h"

namespace cutnode::connect4 {

template <class T>
struct FollowUp {
  T refuted;   // Zero if the follower cannot lose. Only then do the others mean anything.
  T unfilled;  // Cells that are still empty when the opponent must play under a threat.
  T fours;     // Not zero if the follower's cells complete a four by the end.
};

// The opponent is to move, and cannot win at once. `T` is a word of `board` or a vector of them.
template <class B, class T>
[[gnu::always_inline]] inline FollowUp<T> Follow(const B& board, T follower, T all, T threats,
                                                 bool odd_empty) {
  const T empty = board.cells() & ~all;
  const T covered = empty & ~(all + board.bottom());
  T answers = covered & board.top_parity();
  T refuted{};
  if (odd_empty) {
    const T odd_threats = threats & covered & ~board.top_parity();
    const T roof =
        (((odd_threats & ~(odd_threats - 1)) | board.roof()) - board.bottom()) & board.roof();
    answers ^= covered & (roof - (roof >> board.size().height));
    refuted = WhereZero(odd_threats, T{} + 1);
  }
  const T stops = (threats & answers) | board.roof();
  const T below_stops = (stops - board.bottom()) & ~stops;
  const T opponent = (all ^ follower) | (empty & ~answers & below_stops);
  const T cut_off = empty & ~below_stops;
  return {refuted | AnyFour(opponent, board.stride()), cut_off | cut_off >> 1,
          AnyFour(follower | answers, board.stride())};
}

}  // namespace cutnode::connect4
