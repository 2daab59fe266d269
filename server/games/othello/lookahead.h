// A small serial alpha-beta over the evaluation, by which moves are ordered and foreseen to fail.
#pragma once

#include <algorithm>

#include "games/othello/evaluation.h"
#include "games/othello/expansion.h"
#include "games/othello/last_squares.h"

namespace cutnode::othello {

inline constexpr int kBeyondEstimates = kMaxEstimate + 1;

// Only an estimate strictly between the ends is found exactly.
struct Interval {
  int low = -kBeyondEstimates;
  int high = kBeyondEstimates;

  Interval operator-() const { return {-high, -low}; }
};

// A reply in a corner counts twice.
inline int Freedom(Bits moves) { return Count(moves) + Count(moves & kCorners); }

inline constexpr int kLookMob = 8;
// The moves that leave the fewest replies first; with `evaluate`, those that also look best.
template <class P>
void OrderForHorizon(const Weights& weights, Board board, const Codes& codes, Bits moves,
                     bool evaluate, Expansion& children) {
  children.count = 0;
  for (; moves != 0; moves &= moves - 1) {
    const int square = FirstOf(moves);
    const Bits flips = children.flips[square] = P::Flips(board, square);
    const Board child = board.After(square, flips);
    const Bits replies = P::Moves(child);
    int merit = -kLookMob * Freedom(replies);
    if (evaluate) merit -= Evaluate<P>(weights, child, CodesAfter(codes, square, flips), replies);
    children.Add(square, merit);
  }
  children.Sort();
}

// The estimate after `depth` more moves, fail-soft.
template <class P>
int LookAhead(const Weights* weights, Board board, const Codes* codes, int depth, Interval window) {
  Bits moves = P::Moves(board);
  if (depth == 0) return Evaluate<P>(*weights, board, *codes, moves);
  if (moves == 0) {
    if (P::Moves(board.Passed()) == 0) return board.Score() * kDisc;
    const Codes passed = CodesOf(board.Passed());
    return -P::template Run<LookAhead<P>>(weights, board.Passed(), &passed, depth - 1, -window);
  }

  int best = -kBeyondEstimates;
  if (depth == 1) {
    for (const Bits squares : {kCorners, ~kCorners & ~kBesideCorners, kBesideCorners}) {
      for (Bits rest = moves & squares; rest != 0; rest &= rest - 1) {
        const int square = FirstOf(rest);
        const Bits flips = P::Flips(board, square);
        const Board child = board.After(square, flips);
        const Codes after = CodesAfter(*codes, square, flips);
        best = std::max(best, -Evaluate<P>(*weights, child, after, P::Moves(child)));
        if (best >= window.high) return best;
      }
    }
    return best;
  }

  Expansion children;
  OrderForHorizon<P>(*weights, board, *codes, moves, depth > 2, children);
  for (size_t index = 0; index < children.size() && best < window.high; ++index) {
    const int square = static_cast<int>(children.move(index));
    const Bits flips = children.flips[square];
    const Codes after = CodesAfter(*codes, square, flips);
    window.low = std::max(window.low, best);
    best = std::max(best, -P::template Run<LookAhead<P>>(weights, board.After(square, flips),
                                                         &after, depth - 1, -window));
  }
  return best;
}

}  // namespace cutnode::othello
