// ProbCut: a shallow search that lands far enough from gamma stands for the search to the end.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>

#include "games/othello/eval/shallow_search.h"

namespace cutnode::othello {

// How far is enough in each selective pass. A shallow search's typical error is about 6 discs.
inline constexpr std::array kProbCutMargins = {48, 76, 100, 128};

// A solve of few empty squares is too quick for a careful selective pass to pay.
inline int SelectivePassesFor(int empty) {
  constexpr int kFewestEmpty = 15;
  constexpr int kEmptyPerPass = 4;
  if (empty < kFewestEmpty) return 0;
  return std::min<int>(1 + (empty - kFewestEmpty) / kEmptyPerPass, kProbCutMargins.size());
}

// The even score next to gamma on the side that the true one is likely to be. `pass` counts
// from 1.
template <class P>
std::optional<int> ProbCut(const Weights* weights, const Position* position, int gamma, int pass) {
  constexpr int kMostDepth = 6;  // Threads cannot be stopped meanwhile.
  const int depth = std::clamp((position->empty - 8) / 3, 0, kMostDepth);
  const int margin = kProbCutMargins[pass - 1];
  const int bar = BarOf(gamma);
  const Codes codes = CodesOf(position->board);
  const int lead = Evaluate<P>(*weights, position->board, codes, position->moves) - bar;

  // The search is left out where the evaluation alone is too far off either way.
  if (std::abs(lead) < margin - 3 * depth) return std::nullopt;
  if (std::abs(lead) < margin + 7 * margin / 10) {
    const int goal = bar + (lead > 0 ? margin : -margin);
    const int estimate = P::template Run<AlphaBeta<P>>(
        weights, position->board, &codes, position->moves, depth, Interval{goal - 1, goal});
    if ((estimate >= goal) != (lead > 0)) return std::nullopt;
  }
  return bar / kDisc + (lead > 0 ? 1 : -1);
}

}  // namespace cutnode::othello
