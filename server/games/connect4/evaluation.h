// A guess at who stands better, for the horizon of a limited search.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "games/connect4/position.h"
#include "games/connect4/zugzwang.h"

namespace cutnode::connect4 {

inline constexpr Value kEvaluationScale = 64;

// What one side has: threats, above all those on the rows that fall to it when the columns fill
// up, and lines that it has started and can still finish.
template <class B, class Bits>
int Prospects(const B& board, Bits stones, Chances<Bits> chances, Bits their_threats,
              Bits own_rows) {
  constexpr int kThreat = 9;
  constexpr int kThreatOnOwnRow = 14;
  constexpr int kStackedThreats = 24;
  // A threat is worth little right above one of the opponent's, which is reached first.
  const Bits threats = chances.threats & chances.reach & ~(their_threats << 1);
  int prospects = kThreat * CountBits(threats) + kThreatOnOwnRow * CountBits(threats & own_rows) +
                  kStackedThreats * CountBits(threats & threats << 1);
  for (const int step : {board.stride() - 1, board.stride(), board.stride() + 1}) {
    const Bits lines = Fours(chances.reach & ~chances.threats, step);
    for (int i = 0; i < 4; ++i) prospects += CountBits(lines & stones >> i * step);
  }
  return prospects;
}

// The most that the side to move can hope for against an opponent who only ever answers it.
template <class B, class Bits>
Value Ceiling(const B& board, Bits theirs, Bits all, Bits their_threats, bool odd_empty) {
  const auto follow_up = Follow(board, theirs, all, their_threats, odd_empty);
  if (follow_up.refuted != 0) return kEvaluationScale - 1;
  return (follow_up.unfilled | follow_up.fours) != 0 ? 1 - kEvaluationScale : 0;
}

// Strictly between -kEvaluationScale and kEvaluationScale. Positions with equal keys get the same.
template <class B>
Value Evaluate(const B& board, const Position<typename B::Bits>& position) {
  const bool odd_empty = (position.empty & 1) != 0;
  const auto theirs = position.theirs();
  const auto own_threats = position.mover.threats & position.mover.reach;
  const auto their_threats = position.waiter.threats & position.waiter.reach;
  Value ceiling = Ceiling(board, theirs, position.all, their_threats, odd_empty);
  // Follow builds on the leftmost odd threat, yet mirror images share a key and so a value.
  if (odd_empty && CountBits(their_threats) > 1) {
    ceiling = std::min(ceiling, Ceiling(board, board.Mirror(theirs), board.Mirror(position.all),
                                        board.Mirror(their_threats), odd_empty));
  }
  if (ceiling < 0) return ceiling;
  const auto own_rows = odd_empty ? board.top_parity() : ~board.top_parity();
  const int lead = Prospects(board, position.own, position.mover, their_threats, own_rows) -
                   Prospects(board, theirs, position.waiter, own_threats, ~own_rows);
  return std::min(ceiling, lead * kEvaluationScale / (std::abs(lead) + kEvaluationScale));
}

}  // namespace cutnode::connect4
