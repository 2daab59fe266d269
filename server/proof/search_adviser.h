// Answers the builder by probes of the parallel search. The table usually answers at once, and
// what it has lost is searched again.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "proof/adviser.h"
#include "search/mt.h"
#include "search/selective/mate.h"

namespace cutnode::proof {

template <Game G>
class SearchAdviser final : public Adviser {
 public:
  using State = typename G::State;

  // `game` and `probe` must outlive this.
  SearchAdviser(const G& game, const ExactProbe<G>& probe, const State& root)
      : game_(game), probe_(probe), line_{root} {}

  void Play(Move move) override { line_.push_back(game_.Play(line_.back(), move)); }
  void Undo() override { line_.pop_back(); }
  std::unique_ptr<Adviser> Fork() const override {
    return std::make_unique<SearchAdviser>(game_, probe_, line_.back());
  }

  std::optional<Move> Find(Worker& worker, Value gamma) override {
    const RootAnswer answer = Ask(worker, line_.back(), gamma, NodeType::kCut);
    return answer.value >= gamma ? std::optional(answer.move) : std::nullopt;
  }

  bool Keeps(Worker& worker, Move move, Value gamma) override {
    // A test with no last ply might never end for a move that was not shown to pass it.
    if (EndsInMate<G> && !IsMate(std::max(gamma, 1 - gamma))) return false;
    const State child = game_.Play(line_.back(), move);
    const bool same_side = game_.Mover(child) == game_.Mover(line_.back());
    if (const std::optional<Value> outcome = game_.Outcome(child)) {
      return (same_side ? *outcome : -*outcome) >= gamma;
    }
    if (same_side) return Ask(worker, child, gamma, NodeType::kCut).value >= gamma;
    const Value value = Ask(worker, child, 1 - gamma, NodeType::kAll).value;
    return value != kStopped && -value >= gamma;
  }

 private:
  RootAnswer Ask(Worker& worker, const State& state, Value gamma, NodeType type) {
    return probe_.TestRoot(worker, state, {gamma, 0, type}, std::nullopt);
  }

  const G& game_;
  const ExactProbe<G>& probe_;
  std::vector<State> line_;
};

}  // namespace cutnode::proof
