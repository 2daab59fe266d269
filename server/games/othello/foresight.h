// ProbCut: a shallow search that lands far enough from gamma stands for the search to the end.
#pragma once

#include <array>
#include <optional>

#include "games/othello/lookahead.h"

namespace cutnode::othello {

inline constexpr int kT1 = 10;
inline constexpr int kT2 = 16;
inline constexpr int kT3 = 22;
inline constexpr int kT4 = 28;
inline constexpr int kPcBase = 10;
inline constexpr int kPcDiv = 20;
inline constexpr int kPcMax = 8;
inline constexpr int kSigma = 48;
inline constexpr int kStaticExtra = 20;
inline constexpr int kGate = 16;

// `pass` counts from 1, the boldest.
template <class P>
std::optional<int> Foresee(const Weights* weights, Board board, int gamma, int pass) {
  const int t[] = {0, kT1, kT2, kT3, kT4};
  const int empty = Count(board.empty());
  const int depth = std::clamp((empty - kPcBase) * 10 / kPcDiv, 0, kPcMax);
  const int margin = kSigma * t[pass] / 10;
  gamma += gamma & 1;
  const int threshold = (gamma - 1) * kDisc;
  const Codes codes = CodesOf(board);
  const int lead = Evaluate<P>(*weights, board, codes, P::Moves(board)) - threshold;
  if (std::abs(lead) < margin - kGate * depth / 2 || std::abs(lead) < margin / 4)
    return std::nullopt;
  if (depth > 0 && std::abs(lead) < margin + kStaticExtra * t[pass] / 10) {
    const int bar = threshold + (lead > 0 ? margin : -margin);
    const int value =
        P::template Run<LookAhead<P>>(weights, board, &codes, depth, Interval{bar - 1, bar});
    if ((value >= bar) != (lead > 0)) return std::nullopt;
  }
  return lead > 0 ? gamma : gamma - 2;
}

}  // namespace cutnode::othello
