// What the search asks of a game.
//
// A game is an immutable object that all threads of a search share; states are small values.
// Every value is for the side to move in the state that it belongs to. A side may pass (a pass
// is a move) or move twice in a row. A game with repetition keeps in its state, and in its key,
// as much of the path as the value rests on.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <ranges>

#include "search/key.h"
#include "search/value.h"

namespace cutnode {

// A move, in the game's own numbering.
using Move = uint32_t;

template <class R>
concept MoveRange = std::ranges::random_access_range<R> && std::ranges::sized_range<R> &&
                    std::convertible_to<std::ranges::range_value_t<R>, Move>;

// The rules alone.
template <class G>
concept Rules = requires(const G& game, const typename G::State& state, Move move) {
  // The final value if the game is over. It is asked once each time that a node is visited.
  { game.Outcome(state) } -> std::same_as<std::optional<Value>>;
  // Empty if and only if the game is over.
  { game.LegalMoves(state) } -> MoveRange;
  { game.Play(state, move) } -> std::same_as<typename G::State>;
  { game.Mover(state) } -> std::same_as<Side>;
};

template <class G>
concept Game = Rules<G> && requires(const G& game, const typename G::State& state) {
  // States with equal keys have equal values, at every depth.
  { game.KeyOf(state) } -> std::same_as<Key>;
  // Tells this game, board size or tree from every other that shares the table.
  { game.Identity() } -> std::same_as<Key>;
  // The most moves that can still be played.
  { game.Height(state) } -> std::same_as<int>;
  // Bounds on an unfinished game that need no search. They fit in 32 bits as Max sees them, and
  // the first move in search order attains the lower one.
  { game.StaticBounds(state) } -> std::same_as<Bounds>;
};

// The rest is optional knowledge. It makes a search faster or an estimate better, and never
// changes an exact value. expansion.h has more, for probes to the end of the game.

// All legal moves, the most promising first. Otherwise the search follows LegalMoves.
template <class G>
concept OrdersMoves = requires(const G& game, const typename G::State& state) {
  { game.OrderedMoves(state) } -> MoveRange;
};

// The static evaluation: a guess at the value of an unfinished game. Otherwise 0.
template <class G>
concept Evaluates = requires(const G& game, const typename G::State& state) {
  { game.Evaluate(state) } -> std::same_as<Value>;
};

// An evaluation that counts in fractions of 1/kEvaluationScale. Otherwise it counts as values do.
template <class G>
concept ScalesEvaluation = requires {
  { G::kEvaluationScale } -> std::convertible_to<Value>;
};

// A serial search of the last moves before a horizon. It gives the fail-soft answer that MT would,
// in the evaluation's units. It also takes a finished game, and counts as one node.
template <class G>
concept SearchesShallow = requires(const G& game, const typename G::State& state, Value gamma) {
  { game.ShallowSearch(state, gamma, G::kMaxShallowDepth) } -> std::same_as<Value>;
};

// Every true value is a multiple of kValueStep. Otherwise 1.
template <class G>
concept StepsValues = requires {
  { G::kValueStep } -> std::convertible_to<Value>;
};

// For a game that passes make far shorter than its Height, or whose end is much cheaper to search
// than a horizon. Otherwise both are the Height.
template <class G>
concept StatesLength = requires(const G& game, const typename G::State& state) {
  // The most moves that can still be played, passes apart.
  { game.Length(state) } -> std::same_as<int>;
  // The depth at which a search with a horizon takes about as long as a solve.
  { game.SolvingDepth(state) } -> std::same_as<int>;
};

template <Game G>
int LengthOf(const G& game, const typename G::State& state) {
  if constexpr (StatesLength<G>) return game.Length(state);
  return game.Height(state);
}

// Roughly how many nodes a solve takes before it tells more than deepening does. It decides how
// much of a limit the solve gets: see planner.h.
template <class G>
concept PredictsWork = requires(const G& game, const typename G::State& state) {
  { game.NodesToSolve(state) } -> std::same_as<double>;
};

// A game whose value is a win's speed: the further from 0, the sooner the game ends. Its
// evaluation stays strictly between the slowest loss and the slowest win, so that an estimate
// beyond those is proven.
template <class G>
concept ScoresBySpeed =
    ScalesEvaluation<G> && requires(const G& game, const typename G::State& state, Value gamma) {
      // The most moves that a test of "value >= gamma" can look ahead.
      { game.ProbeHeight(state, gamma) } -> std::same_as<int>;
    };

// Below this height, searching a node again is quicker than a trip to the table. Otherwise 0.
template <class G>
concept StatesTableHeight = requires(const G& game) {
  { game.MinTableHeight() } -> std::same_as<int>;
};

// The poll interval is the number of nodes that take about five microseconds, and at least 1. A
// thread looks for a reason to stop that often. Amounts of work that must suit every game are
// counted in polls too.
inline constexpr int kDefaultPollInterval = 128;

template <Game G>
int PollIntervalOf([[maybe_unused]] const G& game) {
  if constexpr (requires { game.PollInterval(); }) return game.PollInterval();
  return kDefaultPollInterval;
}

template <Game G>
auto MovesInOrder(const G& game, const typename G::State& state) {
  if constexpr (OrdersMoves<G>) {
    return game.OrderedMoves(state);
  } else {
    return game.LegalMoves(state);
  }
}

// Values at a horizon count in fractions of this.
template <Game G>
constexpr Value EvaluationScale() {
  if constexpr (ScalesEvaluation<G>) return G::kEvaluationScale;
  return 1;
}

template <Game G>
Bounds ScaledStaticBounds(const G& game, const typename G::State& state) {
  return game.StaticBounds(state) * EvaluationScale<G>();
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
