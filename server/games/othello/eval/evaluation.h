// A guess at the final score: the sum of trained weights for a board's patterns, the moves that
// each side has, and the squares left. tools/othello trains them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "games/othello/eval/patterns.h"
#include "games/othello/rules/board.h"

namespace cutnode::othello {

// Weights and estimates count in eighths of a disc.
inline constexpr int kDisc = 8;
inline constexpr int kMaxEstimate = kSquares * kDisc;

// The estimate midway between the even scores that pass a test and those that fail it.
constexpr int BarOf(int gamma) { return ((gamma - 1) | 1) * kDisc; }

inline constexpr int kMobilities = 24;  // More moves count as the last of these.
inline constexpr int kMobilityWeights = kPatternLayout.weights;
inline constexpr int kEmptyWeights = kMobilityWeights + kMobilities * kMobilities;
inline constexpr int kPhaseWeights = kEmptyWeights + kSquares + 1;

// A phase spans four moves: 7 to 10 empty squares, 11 to 14, and so on. Up to 26, odd and even
// counts are phases of their own, since much turns on who moves last.
inline constexpr int kPhases = 16;
inline constexpr std::array<uint8_t, kSquares + 1> kPhaseOf = [] {
  constexpr int kSplitSpans = 5;
  std::array<uint8_t, kSquares + 1> phases{};
  for (int empty = 0; empty <= kSquares; ++empty) {
    const int span = std::max(empty - 7, 0) / 4;
    const int phase = span < kSplitSpans ? 2 * span + empty % 2 : kSplitSpans + span;
    phases[empty] = static_cast<uint8_t>(std::min(phase, kPhases - 1));
  }
  return phases;
}();

using PhaseWeights = std::array<int8_t, kPhaseWeights>;
using Weights = std::array<PhaseWeights, kPhases>;

// Those of weights.bin, which is the bytes of a Weights.
const Weights& TrainedWeights();

// Calls `visit` with the place of each weight that a board's estimate sums.
template <class Visit>
void ForEachWeight(const Codes& codes, int empty, Bits own_moves, Bits their_moves, Visit visit) {
  asm("" : : "r"(&codes) : "memory");  // Loading the codes beats picking them out of vectors.
#pragma GCC unroll 46
  for (size_t pattern = 0; pattern < kPatterns; ++pattern) {
    visit(ptrdiff_t{kPatternLayout.centres[pattern]} + codes.of[pattern]);
  }
  const auto mobility = [](Bits moves) { return std::min(Count(moves), kMobilities - 1); };
  visit(kMobilityWeights + kMobilities * mobility(own_moves) + mobility(their_moves));
  visit(kEmptyWeights + empty);
}

// `moves` are the board's. A finished game gets its score.
template <class P>
int Evaluate(const Weights& weights, Board board, const Codes& codes, Bits moves) {
  const Bits their_moves = P::Moves(board.Passed());
  if ((moves | their_moves) == 0) return board.Score() * kDisc;
  const int empty = Count(board.empty());
  const int8_t* phase = weights[kPhaseOf[empty]].data();
  int sum = 0;
  ForEachWeight(codes, empty, moves, their_moves, [&](ptrdiff_t place) { sum += phase[place]; });
  return std::clamp(sum, 1 - kMaxEstimate, kMaxEstimate - 1);
}

}  // namespace cutnode::othello
