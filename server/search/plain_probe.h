// The probe that asks a game for one node at a time, to the end or to a horizon. See probe.h.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "search/brothers.h"
#include "search/children.h"
#include "search/game.h"
#include "search/horizon.h"
#include "search/memory.h"
#include "search/test.h"

namespace cutnode {

template <Game G, Reach kReach>
class PlainProbe {
 public:
  using State = typename G::State;

  PlainProbe(const G& game, Table::View table, SplitRule split_rule)
      : game_(game),
        memory_(table.Within(SpaceOf(game.Identity(), kReach))),
        split_rule_(split_rule) {}

  RootAnswer TestRoot(Worker& worker, const State& state, Test test,
                      std::optional<Move> first) const {
    if (!worker.Visit()) return {kStopped, 0};
    test.tall = static_cast<int16_t>((HeightOf(state, test) + 1) / 2);
    if (!first) first = Recall(worker, state, test, game_.KeyOf(state)).move;
    return Choose(worker, state, test, first);
  }

 private:
  static constexpr bool kLimited = kReach == Reach::kHorizon;

  // The most moves that the test can look ahead.
  int HeightOf(const State& state, Test test) const {
    return kLimited ? test.depth : game_.Height(state);
  }

  Value Visit(Worker& worker, const State& state, Test test) const {
    if (!worker.Visit()) return kStopped;
    if constexpr (requires { G::kWatched; }) {  // A traced search.
      return game_.Watch(state, test, [&] { return Answer(worker, state, test); });
    } else {
      return Answer(worker, state, test);
    }
  }

  Value Answer(Worker& worker, const State& state, Test test) const {
    constexpr Value kScale = kLimited ? EvaluationScale<G>() : 1;
    const Value gamma = test.gamma;
    if constexpr (kLimited && Glimpses<G>) {
      if (test.depth <= G::kMaxGlimpseDepth) {
        return Leaf(worker, game_.Glimpse(state, gamma, test.depth));
      }
    }
    if (const auto outcome = game_.Outcome(state)) return Leaf(worker, *outcome * kScale);
    Bounds bounds;
    if constexpr (kLimited) {
      if (test.depth == 0) return Leaf(worker, Estimate(game_, state));
      test.depth = std::min(test.depth, game_.Height(state));
      bounds = ScaledStaticBounds(game_, state);
    } else {
      bounds = game_.StaticBounds(state);
    }
    if (bounds.Decides(gamma)) return Leaf(worker, bounds.Answer(gamma));

    if constexpr (StatesTableHeight<G>) {
      if (HeightOf(state, test) < game_.MinTableHeight()) {
        const Value value = Choose(worker, state, test, std::nullopt).value;
        return value == kStopped ? kStopped : bounds.Clamp(value);
      }
    }

    const Key key = game_.KeyOf(state);
    const Recollection known = Recall(worker, state, test, key);
    if (known.bounds.Decides(gamma)) return known.bounds.Answer(gamma);
    const uint64_t start = worker.counters().nodes;
    const RootAnswer answer = Choose(worker, state, test, known.move);
    if (answer.value == kStopped) return kStopped;
    const Value value = bounds.Clamp(answer.value);  // Estimates may stray beyond what is certain.
    memory_.Remember(key, game_.Mover(state), test.depth,
                     Recollection::Of(gamma, value, answer.move), worker.counters().nodes - start,
                     worker.counters());
    return value;
  }

  // Searches the children, `first` before the others, until one reaches gamma.
  RootAnswer Choose(Worker& worker, const State& state, Test test,
                    std::optional<Move> first) const {
    const AllChildren<G> children(game_, state);
    const size_t promoted = IndexOrFirst(children, first);
    const auto search = [&](Worker* searcher, size_t turn) {
      const State child = children.After(game_, state, IndexAt(turn, promoted));
      const Test passed{.gamma = test.gamma,
                        .depth = kLimited ? test.depth - 1 : 0,
                        .type = Retyped(test.type, turn),
                        .tall = test.tall};
      return AskChild(game_.Mover(child) == game_.Mover(state), passed,
                      [&](Test asked) { return Visit(*searcher, child, asked); });
    };
    const int height = HeightOf(state, test);
    const Parent parent{.children = children.size(),
                        .gamma = test.gamma,
                        .type = test.type,
                        .height = height,
                        .tall = height >= test.tall};
    const Choice best = SearchBrothers(worker, split_rule_, parent, search);
    return {best.value, children.move(IndexAt(best.index, promoted))};
  }

  Recollection Recall(Worker& worker, const State& state, Test test, Key key) const {
    return memory_.Recall(key, game_.Mover(state), test.depth, worker.counters());
  }

  const G& game_;
  Memory memory_;
  SplitRule split_rule_;
};

}  // namespace cutnode
