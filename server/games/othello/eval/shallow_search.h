// A small serial alpha-beta over the evaluation.
#pragma once

#include <algorithm>

#include "games/othello/endgame/expansion.h"
#include "games/othello/endgame/quick_order.h"
#include "games/othello/eval/evaluation.h"

namespace cutnode::othello {

inline constexpr int kBeyondEstimates = kMaxEstimate + 1;

// Only an estimate strictly between the ends is found exactly.
struct Interval {
  int low = -kBeyondEstimates;
  int high = kBeyondEstimates;

  Interval operator-() const { return {-high, -low}; }
};

// The moves that leave the fewest replies first; with `evaluate`, those that also look best.
template <class P>
void OrderForHorizon(const Weights& weights, Board board, const Codes& codes, Bits moves,
                     bool evaluate, Expansion& children) {
  children.List<P>(board, moves, [&](const Ply& ply) {
    const int merit = -kDisc * (Count(ply.replies) + Count(ply.replies & kCorners));
    if (!evaluate) return merit;
    return merit -
           Evaluate<P>(weights, ply.board, CodesAfter(codes, ply.square, ply.flips), ply.replies);
  });
  children.Sort();
}

// The estimate after one of `moves`. Sorting them would cost more than it saves.
template <class P>
int SearchOnePly(const Weights& weights, Board board, const Codes& codes, Bits moves, int enough) {
  int best = -kBeyondEstimates;
  for (const Bits squares : {kCorners, ~kCorners & ~kBesideCorners, kBesideCorners}) {
    for (Bits rest = moves & squares; rest != 0; rest &= rest - 1) {
      const Ply ply = Take<P>(board, FirstOf(rest));
      const Codes after = CodesAfter(codes, ply.square, ply.flips);
      best = std::max(best, -Evaluate<P>(weights, ply.board, after, ply.replies));
      if (best >= enough) return best;
    }
  }
  return best;
}

// The estimate after `depth` more moves, fail-soft. `codes` and `moves` are the board's.
template <class P>
int AlphaBeta(const Weights* weights, Board board, const Codes* codes, Bits moves, int depth,
              Interval window) {
  if (depth == 0) return Evaluate<P>(*weights, board, *codes, moves);
  if (moves == 0) {
    const Bits replies = P::Moves(board.Passed());
    if (replies == 0) return board.Score() * kDisc;
    const Codes passed = CodesOf(board.Passed());
    return -P::template Run<AlphaBeta<P>>(weights, board.Passed(), &passed, replies, depth - 1,
                                          -window);
  }
  if (depth == 1) return SearchOnePly<P>(*weights, board, *codes, moves, window.high);

  Expansion children;
  OrderForHorizon<P>(*weights, board, *codes, moves, /*evaluate=*/depth > 2, children);
  int best = -kBeyondEstimates;
  for (size_t index = 0; index < children.size() && best < window.high; ++index) {
    const Ply ply = children.PlyAt(board, index);
    const Codes after = CodesAfter(*codes, ply.square, ply.flips);
    window.low = std::max(window.low, best);
    best = std::max(best, -P::template Run<AlphaBeta<P>>(weights, ply.board, &after, ply.replies,
                                                         depth - 1, -window));
  }
  return best;
}

}  // namespace cutnode::othello
