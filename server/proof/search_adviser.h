// Answers the builder by probes of the parallel search. The table usually answers at once, and
// what it has lost is searched again.
#pragma once

#include <algorithm>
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

  // `game` and `worker` must outlive this.
  SearchAdviser(const G& game, const State& root, Worker& worker, Table::View table,
                SplitRule split_rule, const Book* book)
      : game_(game), worker_(worker), probe_(game, table, split_rule, book), line_{root} {}

  void Play(Move move) override { line_.push_back(game_.Play(line_.back(), move)); }
  void Undo() override { line_.pop_back(); }

  bool Continues() override { return worker_.Visit() && !worker_.cancelled(); }

  std::optional<Move> Find(Value gamma, std::optional<Move> hint) override {
    if (const std::optional<Move> win = QuickestWin(gamma)) return win;
    if (hint && Keeps(*hint, gamma)) return hint;
    const RootAnswer answer = Ask(line_.back(), gamma, NodeType::kCut);
    return answer.value >= gamma ? std::optional(answer.move) : std::nullopt;
  }

  bool Keeps(Move move, Value gamma) override {
    // A test with no last ply might never end for a move that was not shown to pass it.
    if (EndsInMate<G> && !IsMate(std::max(gamma, 1 - gamma))) return false;
    const State child = game_.Play(line_.back(), move);
    const bool same_side = game_.Mover(child) == game_.Mover(line_.back());
    if (const std::optional<Value> outcome = game_.Outcome(child)) {
      return (same_side ? *outcome : -*outcome) >= gamma;
    }
    if (same_side) return Ask(child, gamma, NodeType::kCut).value >= gamma;
    const Value value = Ask(child, 1 - gamma, NodeType::kAll).value;
    return value != kStopped && -value >= gamma;
  }

 private:
  // A win is quick within this share of the moves that the proof has left. Looking further takes
  // half as long again, and saves a few per cent.
  static constexpr double kQuickShare = 0.6;

  std::optional<Move> QuickestWin([[maybe_unused]] Value gamma) {
    if constexpr (ScoresBySpeed<G>) {
      const State& state = line_.back();
      const double reach = kQuickShare * game_.ProbeHeight(state, gamma);
      Value win = game_.StaticBounds(state).upper;
      while (win > 0 && win >= gamma && game_.ProbeHeight(state, win) <= reach) {
        const RootAnswer answer = Ask(state, win, NodeType::kAll);
        if (answer.value >= win) return answer.move;
        win = answer.value;
      }
    }
    return std::nullopt;
  }

  RootAnswer Ask(const State& state, Value gamma, NodeType type) {
    return probe_.TestRoot(worker_, state, {gamma, 0, type}, std::nullopt);
  }

  const G& game_;
  Worker& worker_;
  ExactProbe<G> probe_;
  std::vector<State> line_;
};

}  // namespace cutnode::proof
