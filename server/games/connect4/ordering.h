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

// Against one step from the centre, which counts 1.
inline constexpr int kThreatScore = 16;
inline constexpr int kImminentThreatScore = 8;
inline constexpr int kStackedThreatsScore = 10;

template <class B, class Bits>
[[gnu::always_inline]] inline int ScoreOf(const B& board, const Position<Bits>& position,
                                          const Expansion<B>& moves, int column) {
  const Bits threats = moves.threats[column];
  // A threat is worth little right above one of the opponent's, which is reached first.
  const Bits useful = threats & ~(position.their_threats << 1);
  const Bits playable = (position.all | moves.cell[column]) + board.bottom();
  const Bits imminent = threats & ((playable & ~position.own_threats) | playable << 1);
  const int steps_from_centre = std::abs(4 * column + 3 - 2 * board.size().width) / 2;
  return kThreatScore * CountBits(useful) + kImminentThreatScore * CountBits(imminent) +
         kStackedThreatsScore * CountBits(useful & useful << 1) - steps_from_centre;
}

// Lists the moves into `cells`, which `moves` holds by column.
template <class B, class Bits>
[[gnu::always_inline]] inline void OrderMoves(const B& board, const Position<Bits>& position,
                                              Bits cells, Expansion<B>& moves) {
  moves.count = CountBits(cells);
  if (moves.count == 1) {
    moves.order[0] = static_cast<uint8_t>(board.ColumnOf(cells));
    return;
  }
  // The column in the low bits makes every score distinct, so the ranks are a permutation.
  alignas(32) int32_t scores[B::kMaxWidth];
  for (int column = 0; column < B::kMaxWidth; ++column) {
    scores[column] = std::numeric_limits<int32_t>::min() + column;
  }
  for (; cells != 0; cells &= cells - 1) {
    const int column = board.ColumnOf(cells);
    scores[column] = ScoreOf(board, position, moves, column) * B::kMaxWidth + column;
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
