// Puts first the move that is likeliest to reach gamma for the least work.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <optional>

#include "games/othello/endgame/expansion.h"
#include "games/othello/endgame/quick_order.h"
#include "games/othello/endgame/stability.h"
#include "games/othello/eval/effort.h"
#include "search/expansion.h"

namespace cutnode::othello {

// With this many empty squares, a better order repays the evaluation of every move.
inline constexpr int kMinRankedSquares = 13;

// Orders the moves only where Rank will not.
template <class P>
Verdict Expand(const Position* position, int gamma, Expansion* children) {
  const auto& [board, moves, mover, empty] = *position;
  const int ceiling = Ceiling<P>(board, empty, gamma);
  if (ceiling < gamma) return {{-kSquares, ceiling}};
  if (moves == 0) {
    const Bits replies = P::Moves(board.Passed());
    if (replies == 0) return {Bounds::Exactly(board.Score())};
    children->ListPass(replies);
  } else if (empty >= kMinRankedSquares) {
    children->List<P>(board, moves, [](const Ply&) { return 0; });
  } else {
    const QuickJudge judge(board.empty());
    children->List<P>(board, moves, [&](const Ply& ply) { return judge.Merit(ply); });
    children->Sort();
  }
  return {};
}

// Negative, and the lower the greater the effort: a float's high bits are much like its logarithm.
inline int MeritOf(Effort effort) {
  return -1 - static_cast<int>(std::bit_cast<uint32_t>(static_cast<float>(effort)) >> 12);
}

// The rounds of EffortOf that a subtree of so many empty squares repays.
inline int RoundsFor(int empty) { return empty < 15 ? 0 : std::min((empty - 9) / 5, 3); }

template <class P>
void Rank(const Weights* weights, Board board, int gamma, std::optional<Move> first,
          Expansion* children) {
  const Aim aim{weights, BarOf(gamma)};
  const Codes codes = CodesOf(board);
  std::array<Effort, kSquares> glances;
  for (size_t index = 0; index < children->size(); ++index) {
    const Move move = children->move(index);
    if (move != first) glances[move] = Glance<P>(aim, codes, children->PlyAt(board, index));
    children->Judge(index, move == first ? 0 : MeritOf(glances[move]));
  }
  children->Sort();

  // A closer look is for the moves that come near the best, unless that is bound to fail too.
  constexpr Effort kHopeless = EffortAt(-11 * kDisc, 48);
  const int empty = Count(board.empty());
  const size_t begin = children->move(0) == first ? 1 : 0;
  const Effort likeliest = glances[children->move(begin)];
  if (RoundsFor(empty) == 0 || likeliest > kHopeless) return;
  const Effort near = likeliest * (empty - 9) / 4;  // From 1.5 times, as the stakes grow.
  size_t end = begin + 1;
  while (end < children->size() && glances[children->move(end)] < near) ++end;
  if (end == begin + 1) return;

  Effort least = kEndlessEffort;
  for (size_t index = begin; index < end; ++index) {
    const Ply ply = children->PlyAt(board, index);
    const Effort effort = P::template Run<EffortOf<P>>(aim, &codes, &ply, RoundsFor(empty), least);
    if (effort < least) children->Promote(index, begin);
    least = std::min(least, effort);
  }
}

}  // namespace cutnode::othello
