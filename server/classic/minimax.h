#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "search/algorithm.h"

namespace cutnode {

// Plain minimax: every node, in the order of the rules, with no table and one thread. An exact
// search uses the rules alone, which makes it the oracle for everything else.
template <Game G>
class Minimax final : public Algorithm {
 public:
  using State = typename G::State;

  // `game` must outlive this.
  Minimax(const G& game, const State& root, std::optional<int> depth_limit = std::nullopt)
      : game_(game), root_(root), may_solve_(!depth_limit || *depth_limit >= game.Height(root)) {}

  bool resumes() const override { return false; }

  void Narrow(Worker& worker, Bracket& bracket, OnProbe /*on_probe*/) override {
    // The solver asks for the exact value as soon as it sees a forced win. That is cheap for an
    // algorithm that prunes, but here it would be the whole tree, whatever the depth limit.
    if (bracket.depth == kToTheEnd && !may_solve_) {
      if (line_.empty() || line_.front() != bracket.move) line_ = {bracket.move};
      return;
    }
    std::vector<Move> reversed;
    const Value value = Search(worker, root_, bracket.depth, reversed);
    if (value == kStopped) return;
    line_.assign(reversed.rbegin(), reversed.rend());
    bracket.bounds = Bounds::Exactly(value);
    bracket.move = line_.front();
  }

  std::vector<Move> Line(Worker& /*worker*/, const Bracket& /*bracket*/) override { return line_; }

 private:
  // `reversed` gets the best line, last move first. A negative `depth` never reaches 0.
  Value Search(Worker& worker, const State& state, int depth, std::vector<Move>& reversed) const {
    if (!worker.Visit()) return kStopped;
    const bool limited = depth >= 0;
    if (const auto outcome = game_.Outcome(state); outcome || depth == 0) {
      ++worker.counters().leaves;
      return outcome ? *outcome * (limited ? EvaluationScale<G>() : 1) : Estimate(game_, state);
    }
    Value best = -kInfinity;
    std::vector<Move> below;
    for (const Move move : game_.LegalMoves(state)) {
      const State child = game_.Play(state, move);
      below.clear();
      Value value = Search(worker, child, depth - 1, below);
      if (value == kStopped) return kStopped;
      if (game_.Mover(child) != game_.Mover(state)) value = -value;
      if (value <= best) continue;
      best = value;
      reversed.swap(below);
      reversed.push_back(move);
    }
    return limited ? ScaledStaticBounds(game_, state).Clamp(best) : best;
  }

  const G& game_;
  State root_;
  bool may_solve_;
  std::vector<Move> line_;
};

}  // namespace cutnode
