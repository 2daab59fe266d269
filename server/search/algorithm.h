// What the solver asks of an algorithm, with the game's type erased.
#pragma once

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "search/children.h"
#include "search/game.h"
#include "search/horizon.h"
#include "search/options.h"
#include "search/result.h"
#include "search/worker.h"

namespace cutnode {

// What is known of the root at one depth.
struct Bracket {
  int depth = kToTheEnd;
  Bounds bounds;
  Move move = 0;  // Attains bounds.lower.
  Value guess = 0;
  Window window;
  std::optional<Move> first;  // The move to try first, if it is not the game's first.

  bool outside_window() const { return bounds.upper <= window.low || bounds.lower >= window.high; }
  bool settled() const { return bounds.exact() || outside_window(); }
};

// Bound to one root. Only the search's owner calls it.
class Algorithm {
 public:
  using OnProbe = absl::FunctionRef<void(const ProbeRecord&)>;

  virtual ~Algorithm() = default;

  // Whether a stopped Narrow keeps most of its work for the next call.
  virtual bool resumes() const = 0;
  // Narrows `bracket` until it is settled or the worker is stopped.
  virtual void Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) = 0;
  // The line of the bracket that Narrow last made exact. It starts with the bracket's move, and
  // ends with the game, at the horizon, or where the worker is stopped.
  virtual std::vector<Move> Line(Worker& worker, const Bracket& bracket) = 0;
};

// What a game says of an unfinished root without a search.
struct RootFacts {
  template <Game G>
  static RootFacts Of(const G& game, const typename G::State& root);

  Bounds bounds;
  Move first_move = 0;
  int height = 0;
  int grain = kDefaultGrain;
  Value estimate = 0;  // In 1/scale.
  Value scale = 1;
  bool evaluates = false;
  bool scores_by_speed = false;
};

template <Game G>
RootFacts RootFacts::Of(const G& game, const typename G::State& root) {
  RootFacts facts{.bounds = game.StaticBounds(root),
                  .first_move = AllChildren<G>(game, root).move(0),
                  .height = game.Height(root),
                  .estimate = Estimate(game, root),
                  .scale = EvaluationScale<G>(),
                  .evaluates = Evaluates<G>,
                  .scores_by_speed = ScoresBySpeed<G>};
  if constexpr (StatesGrain<G>) facts.grain = game.Grain();
  return facts;
}

}  // namespace cutnode
