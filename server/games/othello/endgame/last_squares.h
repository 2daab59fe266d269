// The serial kernel for the end of a game, where keys, tables and sorting cost more than they save.
//
// Each Test is fail-soft in "score >= gamma", and also takes a finished game.
#pragma once

#include <algorithm>

#include "games/othello/endgame/quick_order.h"
#include "games/othello/endgame/stability.h"
#include "games/othello/rules/board.h"
#include "games/othello/rules/paths.h"
#include "games/othello/rules/rules.h"

namespace cutnode::othello {

inline constexpr int kKernelSquares = 6;
inline constexpr int kBelowAllScores = -kSquares - 2;

// Exact, and without a branch: a wrong guess at one would cost more than the work that it skips.
template <class P>
int SolveLastSquare(Bits own, int square) {
  const LastFlips flips = P::CountLastFlips(own, square);
  const int discs = Count(own);
  const int unplayed = static_cast<int>(flips.theirs == 0) & (discs >> 5);
  const int plays = -static_cast<int>(flips.own != 0);
  const int gain = ((flips.own + 1) & plays) | ((unplayed - flips.theirs) & ~plays);
  return 2 * (discs + gain) - kSquares;
}

// kBelowAllScores or less if neither square can be played.
template <class P>
int PlayLastTwo(Board board, int gamma, int first, int second) {
  const auto play = [&](int square, int other) {
    const Bits flips = P::LateFlips(board, square, kLineTables.shadows[square][other]);
    return -SolveLastSquare<P>(board.theirs ^ flips, other) - (static_cast<int>(flips == 0) << 8);
  };
  const int score = play(first, second);
  return score >= gamma ? score : std::max(score, play(second, first));
}

template <class P>
int TestLastTwo(Board board, int gamma, int first, int second) {
  int score = PlayLastTwo<P>(board, gamma, first, second);
  if (score > kBelowAllScores) [[likely]] {
    return score;
  }
  score = PlayLastTwo<P>(board.Passed(), kSquares, first, second);
  return score > kBelowAllScores ? -score : board.Score();
}

template <class P>
int TestLastThree(Board board, int gamma) {
  if (const int ceiling = Ceiling<P>(board, 3, gamma); ceiling < gamma) return ceiling;
  const int first = FirstOf(P::Prefer(board.empty(), Lone(board.empty())));
  const Bits rest = board.empty() ^ BitOf(first);
  const int second = FirstOf(rest);
  const int third = FirstOf(rest & (rest - 1));
  for (int sign = 1;; sign = -1) {
    int best = kBelowAllScores;
    const auto cuts = [&](int square, int one, int other) {
      const auto& shadows = kLineTables.shadows[square];
      const Bits flips = P::LateFlips(board, square, shadows[one] | shadows[other]);
      if (flips == 0) return false;
      best = std::max(best, -TestLastTwo<P>(board.After(square, flips), 1 - gamma, one, other));
      return best >= gamma;
    };
    if (cuts(first, second, third) || cuts(second, first, third)) return sign * best;
    cuts(third, first, second);
    if (best > kBelowAllScores) [[likely]] {
      return sign * best;
    }
    if (sign < 0) return -board.Score();
    board = board.Passed();
    gamma = 1 - gamma;
  }
}

// `moves` are the board's.
template <class P, int kEmpty>
int TestLastSquares(Board board, Bits moves, int gamma) {
  int sign = 1;
  if (moves == 0) [[unlikely]] {
    board = board.Passed();
    moves = P::Moves(board);
    if (moves == 0) return -board.Score();
    sign = -1;
    gamma = 1 - gamma;
  }
  const Bits lone = Lone(board.empty());
  int best = kBelowAllScores;
  do {
    const int square = FirstOf(P::Prefer(P::Prefer(moves, lone), ~kBesideCorners));
    moves ^= BitOf(square);
    const Board child = board.After(square, P::Flips(board, square));
    int score = 0;
    if constexpr (kEmpty == 4) {
      score = TestLastThree<P>(child, 1 - gamma);
    } else {
      const Bits replies = P::Moves(child);  // Under way while the ceiling is found.
      score = Ceiling<P>(child, kEmpty - 1, 1 - gamma);
      if (score >= 1 - gamma) {
        score = P::template Run<TestLastSquares<P, kEmpty - 1>>(child, replies, 1 - gamma);
      }
    }
    best = std::max(best, -score);
  } while (best < gamma && moves != 0);
  return sign * best;
}

// For a position with at most kEmpty empty squares, and a gamma within one of the scores.
template <class P, int kEmpty = kKernelSquares>
int SolveLastMoves(const Position* position, int gamma) {
  const Board board = position->board;
  const Bits empty = board.empty();
  if constexpr (kEmpty > 3) {
    if (position->empty < kEmpty)
      return P::template Run<SolveLastMoves<P, kEmpty - 1>>(position, gamma);
    if (const int ceiling = Ceiling<P>(board, kEmpty, gamma); ceiling < gamma) return ceiling;
    return TestLastSquares<P, kEmpty>(board, position->moves, gamma);
  } else {
    switch (position->empty) {
      case 3:
        return TestLastThree<P>(board, gamma);
      case 2:
        return TestLastTwo<P>(board, gamma, FirstOf(empty), FirstOf(empty & (empty - 1)));
      case 1:
        return SolveLastSquare<P>(board.own, FirstOf(empty));
      default:
        return board.Score();
    }
  }
}

}  // namespace cutnode::othello
