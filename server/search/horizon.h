// Values at the horizon of a depth-limited search. They count in 1/EvaluationScale<G>().
#pragma once

#include "search/game.h"

namespace cutnode {

// In place of a depth: no horizon.
inline constexpr int kToTheEnd = -1;

template <Game G>
constexpr Value EvaluationScale() {
  if constexpr (ScalesEvaluation<G>) {
    return G::kEvaluationScale;
  } else {
    return 1;
  }
}

template <Game G>
Bounds ScaledStaticBounds(const G& game, const typename G::State& state) {
  const Bounds bounds = game.StaticBounds(state);
  return {bounds.lower * EvaluationScale<G>(), bounds.upper * EvaluationScale<G>()};
}

// The value of an unfinished game at depth 0.
template <Game G>
Value Estimate(const G& game, const typename G::State& state) {
  const Bounds bounds = ScaledStaticBounds(game, state);
  if constexpr (Evaluates<G>) {
    if (!bounds.exact()) return bounds.Clamp(game.Evaluate(state));
  }
  return bounds.Clamp(0);
}

}  // namespace cutnode
