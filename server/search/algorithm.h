// What the solver asks of an algorithm, with the game's type erased.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "search/game.h"
#include "search/options.h"
#include "search/parallel/worker.h"
#include "search/result.h"

namespace cutnode {

// In place of a depth: no horizon.
inline constexpr int kToTheEnd = -1;

// What is known of the root at one depth.
struct Bracket {
  int depth = kToTheEnd;
  int pass = 0;    // If not 0, this is a selective pass, and the bounds are only likely.
  Value step = 1;  // The value is a multiple of this.
  Bounds bounds;
  Move move = 0;  // Attains bounds.lower.
  Value guess = 0;
  bool close_guess = false;  // The guess is a selective pass's value, and so off by little.
  Window window;
  std::optional<Move> first;  // The move to try first, if it is not the game's first.
  size_t max_line = SIZE_MAX;

  bool settled() const { return bounds.exact() || window.Excludes(bounds); }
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
  // How many selective passes should come before the exact one.
  virtual int selective_passes() const { return 0; }
  // Narrows `bracket` until it is settled or the worker is stopped.
  virtual void Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) = 0;
  // The principal variation of the bracket that Narrow last made exact. It starts with the
  // bracket's move, and ends with the game, at the horizon, after `max_line` moves, or where the
  // worker is stopped.
  virtual std::vector<Move> Line(Worker& worker, const Bracket& bracket) = 0;
  // Told the result's line when the search is over.
  virtual void Conclude(std::span<const Move> /*line*/) {}
};

// What a game says of a root without a search.
struct RootFacts {
  template <Game G>
  static RootFacts Of(const G& game, const typename G::State& root);

  Bounds bounds;
  Bounds book;  // What a book adds. It names no move that attains its lower bound.
  std::optional<Move> first_move;  // None if the game is over.
  int length = 0;
  int solving_depth = 0;  // Deepening to here costs as much as a solve.
  std::optional<double> nodes_to_solve;
  Value step = 1;
  Value estimate = 0;  // In 1/scale.
  Value scale = 1;
  bool evaluates = false;
  bool scores_by_speed = false;
};

template <Game G>
RootFacts RootFacts::Of(const G& game, const typename G::State& root) {
  if (std::ranges::empty(game.LegalMoves(root))) {
    const Value outcome = game.Outcome(root).value();
    return {.bounds = Bounds::Exactly(outcome), .estimate = outcome};
  }
  const auto moves = MovesInOrder(game, root);
  RootFacts facts{.bounds = game.StaticBounds(root),
                  .first_move = *std::ranges::begin(moves),
                  .length = LengthOf(game, root),
                  .solving_depth = game.Height(root),
                  .estimate = Estimate(game, root),
                  .scale = EvaluationScale<G>(),
                  .evaluates = Evaluates<G>,
                  .scores_by_speed = ScoresBySpeed<G>};
  if constexpr (PredictsWork<G>) facts.nodes_to_solve = game.NodesToSolve(root);
  if constexpr (StepsValues<G>) facts.step = G::kValueStep;
  if constexpr (StatesLength<G>) facts.solving_depth = game.SolvingDepth(root);
  return facts;
}

}  // namespace cutnode
