// Plain minimax, and a judge that holds a search's findings against it. Not thread-safe.
#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <unordered_map>
#include <vector>

#include "search/game.h"
#include "search/result.h"

namespace cutnode {

// `value` is the child's; the result is for the parent's side.
template <Rules G>
Value SeenFrom(const G& game, const typename G::State& parent, const typename G::State& child,
               Value value) {
  return game.Mover(child) == game.Mover(parent) ? value : -value;
}

// What a search to a fixed depth must find, in 1/EvaluationScale<G>().
template <Game G>
Value ValueAtDepth(const G& game, const typename G::State& state, int depth) {
  if (const auto outcome = game.Outcome(state)) return *outcome * EvaluationScale<G>();
  if (depth == 0) return Estimate(game, state);
  Value best = -kInfinity;
  for (const Move move : game.LegalMoves(state)) {
    const auto child = game.Play(state, move);
    best = std::max(best, SeenFrom(game, state, child, ValueAtDepth(game, child, depth - 1)));
  }
  return ScaledStaticBounds(game, state).Clamp(best);
}

// It asks the game for its rules alone. If the game has `Label`, which must tell all states apart,
// values are remembered by that.
template <Rules G>
class Oracle {
 public:
  using State = typename G::State;

  explicit Oracle(const G& game) : game_(game) {}

  Value ValueOf(const State& state) {
    if constexpr (requires { game_.Label(state); }) {
      const auto [entry, is_new] = known_.try_emplace(game_.Label(state));
      Value& value = entry->second;
      if (is_new) value = Search(state);
      return value;
    } else {
      return Search(state);
    }
  }

  Value ValueOf(const State& state, Move move) {
    const State child = game_.Play(state, move);
    return SeenFrom(game_, state, child, ValueOf(child));
  }

  // Whether `found` keeps every promise of a search from `root` with these options.
  testing::AssertionResult Accepts(const State& root, const SearchOptions& options,
                                   const Findings<Move>& found) {
    const Value truth = ValueOf(root);
    for (const char* fault : {BoundsFault(truth, found), ReasonFault(options, found),
                              LineFault(root, options, found), CountFault(options, found)}) {
      if (fault == nullptr) continue;
      return testing::AssertionFailure()
             << fmt::format("{}: the value is {}; found {} in [{}, {}], line {}, stop reason {}",
                            fault, truth, found.value, found.bounds.lower, found.bounds.upper,
                            fmt::join(found.line, " "), static_cast<int>(found.stop_reason));
    }
    return testing::AssertionSuccess();
  }

 private:
  Value Search(const State& state) {
    if (const auto outcome = game_.Outcome(state)) return *outcome;
    Value best = -kInfinity;
    for (const Move move : game_.LegalMoves(state)) best = std::max(best, ValueOf(state, move));
    return best;
  }

  static const char* BoundsFault(Value truth, const Findings<Move>& found) {
    if (found.bounds.Clamp(truth) != truth) return "false bounds";
    if (found.bounds.Clamp(found.value) != found.value) return "a value outside its bounds";
    for (const ProbeRecord& probe : found.probes) {
      const bool holds = probe.value >= probe.gamma ? truth >= probe.value : truth <= probe.value;
      if (probe.depth == 0 && !holds) return "a probe with a false answer";
    }
    return nullptr;
  }

  static const char* ReasonFault(const SearchOptions& options, const Findings<Move>& found) {
    const auto unless = [](bool holds) { return holds ? nullptr : "the wrong reason to stop"; };
    if (found.bounds.exact()) return unless(found.stop_reason == StopReason::kSolved);
    switch (found.stop_reason) {
      case StopReason::kWindow:
        return unless(found.bounds.upper <= options.window.low ||
                      found.bounds.lower >= options.window.high);
      case StopReason::kDepth:
        return unless(found.depth == options.limits.depth);
      case StopReason::kTime:
        return unless(options.limits.deadline && Clock::now() >= *options.limits.deadline);
      case StopReason::kNodes:
        return unless(options.limits.nodes.has_value());
      default:
        return unless(found.stop_reason == StopReason::kCancelled);
    }
  }

  const char* LineFault(const State& root, const SearchOptions& options,
                        const Findings<Move>& found) {
    if (found.line.empty()) return game_.Outcome(root) ? nullptr : "no move";
    State state = root;
    for (const Move move : found.line) {
      const auto legal = game_.LegalMoves(state);
      if (std::ranges::find(legal, move) == legal.end()) return "an illegal move";
      if (found.bounds.exact() && ValueOf(state, move) != ValueOf(state)) return "a worse move";
      state = game_.Play(state, move);
    }
    if (found.value == found.bounds.lower && ValueOf(root, found.line.front()) < found.value) {
      return "a move that falls short of the lower bound";
    }
    const bool unhurried = !options.limits.nodes && !options.limits.deadline;
    return found.bounds.exact() && unhurried && !game_.Outcome(state) ? "half a line" : nullptr;
  }

  static const char* CountFault(const SearchOptions& options, const Findings<Move>& found) {
    const Counters& count = found.counters;
    if (!found.line.empty() && count.nodes > options.limits.nodes.value_or(count.nodes)) {
      return "more nodes than the limit";
    }
    const bool add_up = count.leaves + count.predicted_cut + count.predicted_all <= count.nodes &&
                        count.stopped_nodes <= count.nodes &&
                        count.overlapped_nodes <= count.nodes &&
                        count.table_hits <= count.table_lookups &&
                        count.predicted_cut_right <= count.predicted_cut &&
                        count.predicted_all_right <= count.predicted_all &&
                        (found.threads > 1 || count.steals == 0);
    return add_up ? nullptr : "counters that do not add up";
  }

  const G& game_;
  std::unordered_map<std::string, Value> known_;
};

// For the oracle to judge a search that may have been cancelled: its line may end early.
inline SearchOptions Interrupted(SearchOptions options) {
  if (!options.limits.nodes) options.limits.nodes = UINT64_MAX;
  return options;
}

}  // namespace cutnode
