// Sorts the moves of an expansion: threats first, then the centre.
//
// The order is kept this plain on purpose. Brothers that choose their replies alike transpose into
// each other, which saves more than finer judgement of each position on its own.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <limits>

#include "games/connect4/expansion.h"

namespace cutnode::connect4 {

// What a move gains for each of these. They were tuned for the fewest nodes, by stochastic search
// over openings of six sizes of board.
struct OrderWeights {
  int threat;
  int imminent_threat;  // One that can be played within two moves.
  int stacked_threats;
  int step_from_centre;
  int reply;
  int forcing;
  int spent_threat;  // The move lies under its own threat, which the opponent then blocks.
};
inline constexpr OrderWeights kDefending = {38, 36, 38, -5, -4, -4, -5};
inline constexpr OrderWeights kAttacking = {21, 30, 48, -3, -5, -12, -36};

template <class B, class Bits>
[[gnu::always_inline]] inline int ScoreOf(const B& board, const Position<Bits>& position,
                                          const Expansion<B>& moves, int column,
                                          const OrderWeights& weights) {
  const Bits cell = moves.cell[column];
  const Bits threats = moves.threats[column] & moves.own_reach[column];
  // A threat is worth little right above one of the opponent's, which is reached first.
  const Bits useful = threats & ~(position.waiter.threats << 1);
  const Bits playable = (position.all | cell) + board.bottom();
  const Bits imminent = threats & ((playable & ~position.mover.threats) | playable << 1);
  return weights.threat * CountBits(useful) + weights.imminent_threat * CountBits(imminent) +
         weights.stacked_threats * CountBits(useful & useful << 1) +
         weights.step_from_centre * (std::abs(4 * column + 3 - 2 * board.size().width) / 2) +
         weights.reply * CountBits(moves.replies[column]) +
         weights.forcing * static_cast<int>((threats & playable) != 0) +
         weights.spent_threat * static_cast<int>((cell << 1 & position.mover.threats) != 0);
}

// Lists the moves into `cells`, which `moves` holds by column.
template <class B, class Bits>
[[gnu::always_inline]] inline void OrderMoves(const B& board, const Position<Bits>& position,
                                              Bits cells, Duel duel, Expansion<B>& moves) {
  moves.count = CountBits(cells);
  if (moves.count == 1) {
    moves.order[0] = static_cast<uint8_t>(board.ColumnOf(cells));
    return;
  }
  const OrderWeights& weights = duel.attacking ? kAttacking : kDefending;
  // The column in the low bits makes every score distinct, so the ranks are a permutation.
  alignas(32) int32_t scores[B::kMaxWidth];
  for (int column = 0; column < B::kMaxWidth; ++column) {
    scores[column] = std::numeric_limits<int32_t>::min() + column;
  }
  for (; cells != 0; cells &= cells - 1) {
    const int column = board.ColumnOf(cells);
    scores[column] = ScoreOf(board, position, moves, column, weights) * B::kMaxWidth + column;
  }
  alignas(32) int32_t ranks[B::kMaxWidth] = {};
  for (const int32_t other : scores) {
#pragma GCC unroll 1  // Left whole, it becomes one vector comparison.
    for (int i = 0; i < B::kMaxWidth; ++i) ranks[i] += static_cast<int32_t>(other > scores[i]);
  }
  for (int column = 0; column < B::kMaxWidth; ++column) {
    moves.order[ranks[column]] = static_cast<uint8_t>(column);
  }
}

}  // namespace cutnode::connect4
