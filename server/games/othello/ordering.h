// Puts first the move that is likeliest to reach gamma for the least work.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "games/othello/expansion.h"
#include "games/othello/last_squares.h"
#include "games/othello/lookahead.h"
#include "search/sifting.h"

namespace cutnode::othello {

inline constexpr int kEvalFrom = 11;
inline constexpr int kRankFrom = 11;
inline constexpr int kReply = 16;
inline constexpr int kReplyCorner = 10;
inline constexpr int kFrontier = 2;
inline constexpr int kOdd = 6;
inline constexpr int kCorner = 6;
inline constexpr int kBeside = 0;
inline constexpr int kOwnMob = 0;
inline constexpr int kEvalMob = 20;
inline constexpr int kEvalMobCorner = 0;
inline constexpr int kEvalFrontier = 0;
inline constexpr int kEvalCap = 160;
inline constexpr int kEvalKnee = 48;
inline constexpr int kDeepMob = 16;
inline constexpr int kDepth1 = 15;
inline constexpr int kDepthStep = 25;
inline constexpr int kHopeless = 120;
inline constexpr int kMaxDepth = 6;
inline constexpr int kSlack = 48;

// The squares that touch one of `discs`.
inline Bits Around(Bits discs) {
  const Bits row = (discs << 1 & ~Bits{0x0101'0101'0101'0101}) |
                   (discs >> 1 & ~Bits{0x8080'8080'8080'8080}) | discs;
  return row | row << 8 | row >> 8;
}

// Beyond a safe lead, more of it makes the proof only a little shorter.
inline int Worth(int lead) {
  return lead - std::max(lead - kEvalKnee, 0) / 2 - std::max(lead - kEvalCap, 0) / 4;
}

template <class P>
Verdict Expand(const Weights* weights, Board board, int gamma, Expansion* children) {
  const int empty = Count(board.empty());
  if (const int ceiling = Ceiling(board, empty, gamma); ceiling < gamma)
    return {{-kSquares, ceiling}};
  children->count = 0;
  Bits moves = P::Moves(board);
  if (moves == 0) {
    if (P::Moves(board.Passed()) == 0) return {Bounds::Exactly(board.Score())};
    children->Add(kPass, 0);
    return {};
  }
  const auto add_all = [&](auto merit) {
    for (; moves != 0; moves &= moves - 1) {
      const int square = FirstOf(moves);
      const Bits flips = children->flips[square] = P::Flips(board, square);
      children->Add(square, merit(square, flips, board.After(square, flips)));
    }
  };
  if (empty >= kRankFrom || (moves & (moves - 1)) == 0) {
    add_all([](int, Bits, Board) { return 0; });
    return {};
  }
  if (empty >= kEvalFrom) {
    const Codes codes = CodesOf(board);
    add_all([&](int square, Bits flips, Board child) {
      const Bits replies = P::Moves(child);
      const int lead =
          -Evaluate<P>(*weights, child, CodesAfter(codes, square, flips), replies) - gamma * kDisc;
      return Worth(lead) - kEvalMob * Count(replies) - kEvalMobCorner * Count(replies & kCorners);
    });
  } else {
    const Bits odd = OddQuadrants(board.empty());
    add_all([&](int square, Bits /*flips*/, Board child) {
      const Bits replies = P::Moves(child);
      const auto among = [&](Bits squares) { return static_cast<int>(squares >> square & 1); };
      return kOdd * among(odd) + kCorner * among(kCorners) - kBeside * among(kBesideCorners) -
             kReply * Count(replies) - kReplyCorner * Count(replies & kCorners) -
             kFrontier * Count(Around(child.theirs) & child.empty()) +
             (kOwnMob ? kOwnMob * Count(P::Moves(child.Passed())) : 0);
    });
  }
  children->Sort();
  return {};
}

template <class P>
void Rank(const Weights* weights, Board board, int gamma, std::optional<Move> first,
          Expansion* children) {
  const int empty = Count(board.empty());
  const Codes codes = CodesOf(board);
  const int target = gamma * kDisc;
  int depth = empty < kDepth1 ? 0 : std::min(1 + (empty - kDepth1) * 10 / kDepthStep, kMaxDepth);
  if (depth > 0 && Evaluate<P>(*weights, board, codes, P::Moves(board)) < target - kHopeless) {
    depth = std::max(depth - 2, 0);
  }
  const size_t count = std::exchange(children->count, 0);
  int best = -kBeyondEstimates;
  for (size_t index = 0; index < count; ++index) {
    const Move move = children->move(index);
    if (move == first) {
      children->Add(move, 1 << 20);
      continue;
    }
    const int square = static_cast<int>(move);
    const Bits flips = children->flips[square];
    const Board child = board.After(square, flips);
    const Bits replies = P::Moves(child);
    const Codes after = CodesAfter(codes, square, flips);
    int merit = 0;
    if (depth == 0) {
      merit = Worth(-Evaluate<P>(*weights, child, after, replies) - target) -
              kEvalMob * Count(replies) - kEvalMobCorner * Count(replies & kCorners) -
              kEvalFrontier * Count(Around(child.theirs) & child.empty());
    } else {
      const Interval window{std::min(target, best) - kSlack, kBeyondEstimates};
      const int value = -P::template Run<LookAhead<P>>(weights, child, &after, depth, -window);
      best = std::max(best, value);
      merit = Worth(value - target) - kDeepMob * Count(replies);
    }
    children->Add(move, merit);
  }
  children->Sort();
}

}  // namespace cutnode::othello
