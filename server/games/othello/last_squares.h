// The serial kernel for the end of a game, where keys, tables and sorting cost more than they save.
//
// Each function is fail-soft in the test "score >= gamma", and also takes a finished game.
#pragma once

#include <algorithm>
#include <array>

#include "games/othello/board.h"
#include "games/othello/paths.h"
#include "games/othello/stability.h"

namespace cutnode::othello {

inline constexpr int kKernelSquares = 6;
inline constexpr int kBelowAllScores = -kSquares - 2;

// The squares next to a corner, which tend to give it away.
inline constexpr Bits kBesideCorners = 0x42c3'0000'0000'c342;

inline constexpr std::array<Bits, kSquares> kQuadrants = [] {
  std::array<Bits, kSquares> quadrants{};
  for (int square = 0; square < kSquares; ++square) {
    quadrants[square] = Bits{0x0f0f'0f0f} << (square & 0x24);
  }
  return quadrants;
}();

// The quadrants with an odd number of empty squares. Whoever plays there first tends to play last.
inline Bits OddQuadrants(Bits empty) {
  Bits odd = 0;
  for (const int corner : {0, 7, 56, 63}) {
    odd |= Count(empty & kQuadrants[corner]) % 2 != 0 ? kQuadrants[corner] : 0;
  }
  return odd;
}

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

// `play(board, gamma)` tests the side's own moves, and gives kBelowAllScores or less for none.
template <class Play>
int PlayOrPass(Board board, int gamma, const Play& play) {
  for (int sign = 1;; sign = -1) {
    const int score = play(board, gamma);
    if (score > kBelowAllScores) [[likely]]
      return sign * score;
    if (sign < 0) return -board.Score();
    board = board.Passed();
    gamma = 1 - gamma;
  }
}

template <class P>
int TestLastTwo(Board board, int gamma, int first, int second) {
  return PlayOrPass(board, gamma, [&](Board mover, int bar) {
    return PlayLastTwo<P>(mover, bar, first, second);
  });
}

template <class P>
int PlayLastThree(Board board, int gamma, Bits odd) {
  const int first = FirstOf(board.empty() & odd);
  const Bits rest = board.empty() ^ BitOf(first);
  const int second = FirstOf(rest);
  const int third = FirstOf(rest & (rest - 1));
  int best = kBelowAllScores;
  const auto play = [&](int square, int one, int other) {
    const auto& shadows = kLineTables.shadows[square];
    const Bits flips = P::LateFlips(board, square, shadows[one] | shadows[other]);
    if (flips != 0)
      best = std::max(best, -TestLastTwo<P>(board.After(square, flips), 1 - gamma, one, other));
  };
  play(first, second, third);
  if (best < gamma) play(second, first, third);
  if (best < gamma) play(third, first, second);
  return best;
}

// Those of `choice` that are among `squares`, unless there are none.
inline Bits Prefer(Bits choice, Bits squares) {
  const Bits preferred = choice & squares;
  return preferred | (choice & -static_cast<Bits>(preferred == 0));
}

template <class P, int kEmpty>
int TestLastSquares(Board board, int gamma, Bits odd);

template <class P, int kEmpty>
int PlayLastSquares(Board board, int gamma, Bits odd) {
  int best = kBelowAllScores;
  for (Bits moves = P::Moves(board); moves != 0 && best < gamma;) {
    const int square = FirstOf(Prefer(Prefer(Prefer(moves, odd), kCorners), ~kBesideCorners));
    moves ^= BitOf(square);
    const Board child = board.After(square, P::Flips(board, square));
    const Bits odd_after = odd ^ kQuadrants[square];
    if constexpr (kEmpty == 4) {
      best = std::max(best, -TestLastSquares<P, 3>(child, 1 - gamma, odd_after));
    } else {
      best = std::max(
          best, -P::template Run<TestLastSquares<P, kEmpty - 1>>(child, 1 - gamma, odd_after));
    }
  }
  return best;
}

template <class P, int kEmpty>
int TestLastSquares(Board board, int gamma, Bits odd) {
  if (const int ceiling = Ceiling(board, kEmpty, gamma); ceiling < gamma) return ceiling;
  return PlayOrPass(board, gamma, [&](Board mover, int bar) {
    if constexpr (kEmpty == 3) {
      return PlayLastThree<P>(mover, bar, odd);
    } else {
      return PlayLastSquares<P, kEmpty>(mover, bar, odd);
    }
  });
}

// For a board with at most kEmpty empty squares, and a gamma within one of the scores.
template <class P, int kEmpty = kKernelSquares>
int Finish(Board board, int gamma) {
  const Bits empty = board.empty();
  if constexpr (kEmpty > 2) {
    if (Count(empty) < kEmpty) return Finish<P, kEmpty - 1>(board, gamma);
    return P::template Run<TestLastSquares<P, kEmpty>>(board, gamma, OddQuadrants(empty));
  } else {
    if (Count(empty) == 2)
      return TestLastTwo<P>(board, gamma, FirstOf(empty), FirstOf(empty & (empty - 1)));
    return empty != 0 ? SolveLastSquare<P>(board.own, FirstOf(empty)) : board.Score();
  }
}

}  // namespace cutnode::othello
