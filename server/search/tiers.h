// How MT gets at a node's height, leaves and children. It is chosen at compile time: a game that
// expands its moves has its own tiers for probes to the end, and all else goes through the rules.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <ranges>
#include <utility>
#include <variant>

#include "search/expansion.h"
#include "search/probe.h"

namespace cutnode {

template <Game G>
struct ProbedNode {
  const typename G::State& state;
  Test test;
  int height;  // The most moves that the test can look ahead.
};

// Every legal move, in search order.
template <Game G>
class AllChildren {
 public:
  using State = typename G::State;

  AllChildren(const G& game, const State& state) : moves_(MovesInOrder(game, state)) {}

  size_t size() const { return std::ranges::size(moves_); }
  Move move(size_t index) const { return std::ranges::begin(moves_)[index]; }
  State After(const G& game, const State& state, size_t index) const {
    return game.Play(state, move(index));
  }

 private:
  decltype(MovesInOrder(std::declval<const G&>(), std::declval<const State&>())) moves_;
};

template <Game G, Reach kReach>
struct Tiers {
  using State = typename G::State;
  using Expansion = std::monostate;  // The moves are listed only once the table has failed.

  static constexpr bool kExpands = false;
  static constexpr bool kLimited = kReach == Reach::kHorizon;

  // The answer at the end of the game, and at or near the horizon.
  static std::optional<Value> LeafValue(const G& game, const State& state, Test test) {
    if constexpr (kLimited && SearchesShallow<G>) {
      if (test.depth <= G::kMaxShallowDepth)
        return game.ShallowSearch(state, test.gamma, test.depth);
    }
    if (const std::optional<Value> outcome = game.Outcome(state)) {
      return *outcome * (kLimited ? EvaluationScale<G>() : 1);
    }
    if (kLimited && test.depth == 0) return Estimate(game, state);
    return std::nullopt;
  }

  static ProbedNode<G> NodeAt(const G& game, const State& state, Test test) {
    if (kLimited) test.depth = std::min(test.depth, game.Height(state));
    return {state, test, kLimited ? test.depth : game.Height(state)};
  }

  static int MinTableHeight([[maybe_unused]] const G& game) {
    if constexpr (StatesTableHeight<G>) return game.MinTableHeight();
    return 0;
  }
  static int EagerHeight(int root_height) { return (root_height + 1) / 2; }

  static Verdict Expand(const G& game, const ProbedNode<G>& node, Expansion& /*expansion*/) {
    return {kLimited ? ScaledStaticBounds(game, node.state) : game.StaticBounds(node.state)};
  }
  static AllChildren<G> ChildrenOf(const G& game, const State& state, Expansion& /*expansion*/) {
    return {game, state};
  }
};

template <Expands G>
struct Tiers<G, Reach::kEnd> {
  using State = typename G::State;
  using Expansion = typename G::Children;

  static constexpr bool kExpands = true;

  static int HeightOf(const G& game, const State& state, [[maybe_unused]] Value gamma) {
    if constexpr (ScoresBySpeed<G>) {
      return game.ProbeHeight(state, gamma);
    } else {
      return game.Length(state);
    }
  }

  static std::optional<Value> LeafValue(const G& game, const State& state, Test test) {
    if constexpr (SolvesLastMoves<G>) {
      if (HeightOf(game, state, test.gamma) <= G::kMaxLastMovesHeight) {
        return game.SolveLastMoves(state, test.gamma);
      }
    }
    return std::nullopt;
  }

  static ProbedNode<G> NodeAt(const G& game, const State& state, Test test) {
    const int height = HeightOf(game, state, test.gamma);
    if constexpr (HasProbCut<G>) {
      if (height < G::kMinProbCutHeight) test.pass = 0;  // From here on the answers are exact.
    }
    return {state, test, height};
  }

  static int MinTableHeight(const G& /*game*/) { return G::kMinTableHeight; }
  static int EagerHeight(int /*root_height*/) { return G::kMinEagerHeight; }

  static Verdict Expand(const G& game, const ProbedNode<G>& node, Expansion& expansion) {
    return game.Expand(node.state, node.test.gamma, expansion);
  }
  static Expansion& ChildrenOf(const G& /*game*/, const State& /*state*/, Expansion& expansion) {
    return expansion;
  }
};

}  // namespace cutnode
