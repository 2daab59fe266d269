// What the solver asks of an algorithm, with the game's type erased.
#pragma once

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "search/children.h"
#include "search/game.h"
#include "search/horizon.h"
#include "search/mate.h"
#include "search/options.h"
#include "search/result.h"
#include "search/worker.h"

namespace cutnode {

// What is known of the root at one depth.
struct Bracket {
  int depth = kToTheEnd;
  int rehearsal = 0;  // If not 0, the bounds are only likely.
  Value step = 1;     // The value is a multiple of this.
  Bounds bounds;
  Move move = 0;  // Attains bounds.lower.
  Value guess = 0;
  bool rehearsed = false;  // The guess is a selective solve's value, and so off by little.
  Window window;
  std::optional<Move> first;  // The move to try first, if it is not the game's first.

  bool outside_window() const { return bounds.upper <= window.low || bounds.lower >= window.high; }
  bool settled() const { return bounds.exact() || outside_window(); }
  // Once settled: the value, or the bound that left the window.
  Value answer() const { return bounds.lower >= window.high ? bounds.lower : bounds.upper; }
};

// Bound to one root. Only the search's owner calls it.
class Algorithm {
 public:
  using OnProbe = absl::FunctionRef<void(const ProbeRecord&)>;

  virtual ~Algorithm() = default;

  // Whether a stopped Narrow keeps most of its work for the next call.
  virtual bool resumes() const = 0;
  // Whether its estimates leave moves out, and so prove nothing even where they are mates.
  virtual bool selective() const { return false; }
  // How many selective solves should come before the true one.
  virtual int rehearsals() const { return 0; }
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

  // Whether the game itself tells when a solve is worth trying.
  bool states_reach() const { return solving_depth < length; }

  Bounds bounds;
  Move first_move = 0;
  int length = 0;
  int solving_depth = 0;  // Deepening to here costs as much as a solve,
  int reach_depth = 0;    // and from here a solve is worth most of the time.
  Value step = 1;
  int grain = kDefaultGrain;
  Value estimate = 0;  // In 1/scale.
  Value scale = 1;
  bool evaluates = false;
  bool scores_by_speed = false;
  std::optional<int> ply;  // Only in a game that ends in mate.
};

template <Game G>
RootFacts RootFacts::Of(const G& game, const typename G::State& root) {
  constexpr int kReachPerDepth = 4;
  constexpr int kReachBeforeSolving = 6;
  const int height = game.Height(root);
  RootFacts facts{
      .bounds = game.StaticBounds(root),
      .first_move = AllChildren<G>(game, root).move(0),
      .length = height,
      .solving_depth = height,
      .reach_depth = height / kReachPerDepth + static_cast<int>(height % kReachPerDepth != 0),
      .estimate = Estimate(game, root),
      .scale = EvaluationScale<G>(),
      .evaluates = Evaluates<G>,
      .scores_by_speed = ScoresBySpeed<G>};
  if constexpr (StatesGrain<G>) facts.grain = game.Grain();
  if constexpr (EndsInMate<G>) facts.ply = game.Ply(root);
  if constexpr (StepsValues<G>) facts.step = G::kValueStep;
  if constexpr (StatesLength<G>) {
    facts.length = game.Length(root);
    facts.solving_depth = game.SolvingDepth(root);
    facts.reach_depth = facts.solving_depth - kReachBeforeSolving;
  }
  return facts;
}

}  // namespace cutnode
