// The probe to the end of a game that sifts its moves. See probe.h and sifting.h.
//
// It works in tiers of height, since each aid repays its cost only above some size of subtree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "search/brothers.h"
#include "search/children.h"
#include "search/memory.h"
#include "search/near_table.h"
#include "search/sifting.h"
#include "search/test.h"

namespace cutnode {

template <Expands G>
class SiftedProbe {
 public:
  using State = typename G::State;

  SiftedProbe(const G& game, Table::View table, SplitRule split_rule)
      : game_(game),
        memory_(table.Within(SpaceOf(game.Identity(), Reach::kEnd))),
        split_rule_(split_rule) {}

  RootAnswer TestRoot(Worker& worker, const State& state, Test test,
                      std::optional<Move> first) const {
    if (!worker.Visit()) return {kStopped, 0};
    const Node node{state, test, HeightOf(state, test.gamma)};
    Children children;
    const Verdict verdict = game_.Expand(state, test.gamma, children);
    if (verdict.bounds.Decides(test.gamma)) {
      return {Leaf(worker, verdict.bounds.Answer(test.gamma)), verdict.move};
    }
    if (Ranks<G> && !first) first = Recall(worker, node, game_.KeyOf(state)).move;
    return ChooseWithCare(worker, node, children, first, verdict.omitted);
  }

 private:
  using Children = typename G::Children;

  struct Node {
    const State& state;
    Test test;
    int height;
  };

  int HeightOf(const State& state, [[maybe_unused]] Value gamma) const {
    if constexpr (ScoresBySpeed<G>) {
      return game_.ProbeHeight(state, gamma);
    } else {
      return game_.Length(state);
    }
  }

  [[gnu::always_inline]] Value Visit(Worker& worker, const State& state, Test test) const {
    if (!worker.Visit()) return kStopped;
    const int height = HeightOf(state, test.gamma);
    if constexpr (Finishes<G>) {
      if (height <= G::kMaxFinishHeight) return Leaf(worker, game_.Finish(state, test.gamma));
    }
    if constexpr (Foresees<G>) {
      if (height < G::kMinForesightHeight) test.rehearsal = 0;
    }
    const Node node{state, test, height};
    if (height < G::kMinNearHeight) return Sift(worker, node);
    return height < G::kMinTableHeight ? VisitLow(worker, node) : VisitHigh(worker, node);
  }

  Value Sift(Worker& worker, const Node& node) const {
    const Value gamma = node.test.gamma;
    Children children;
    const Verdict verdict = game_.Expand(node.state, gamma, children);
    if (verdict.bounds.Decides(gamma)) return Leaf(worker, verdict.bounds.Answer(gamma));
    return Choose(worker, node, children, 0, verdict.omitted, [] {}).value;
  }

  Value VisitLow(Worker& worker, const Node& node) const {
    const Value gamma = node.test.gamma;
    auto& table = NearTable<G::kNearSlots>::OfThisThread();
    const Key key = memory_.NearKey(game_.KeyOf(node.state));
    Bounds known = table.Find(key);
    if (known.Decides(gamma)) return known.Answer(gamma);
    const Value value = Sift(worker, node);
    if (value == kStopped) return kStopped;
    known.Learn(gamma, value);
    table.Store(key, known);
    return value;
  }

  Value VisitHigh(Worker& worker, const Node& node) const {
    const Value gamma = node.test.gamma;
    const Key key = game_.KeyOf(node.state);
    memory_.Prefetch(key);  // It arrives while the moves are judged.

    Children children;
    const Verdict verdict = game_.Expand(node.state, gamma, children);
    if (verdict.bounds.Decides(gamma)) return Leaf(worker, verdict.bounds.Answer(gamma));
    // After a forced move, the child's entry serves for both.
    if (children.size() == 1) {
      return Choose(worker, node, children, 0, verdict.omitted, [] {}).value;
    }

    const Recollection known = Recall(worker, node, key);
    if (known.bounds.Decides(gamma)) return known.bounds.Answer(gamma);
    if (Ranks<G> && node.height >= G::kMinTallHeight) {  // It may take many nodes' time.
      worker.CheckIn();
      if (worker.scope().stopped()) return kStopped;
    }
    if constexpr (Foresees<G>) {
      if (node.test.rehearsal > 0) {
        const std::optional<Value> likely = game_.Foresee(node.state, gamma, node.test.rehearsal);
        if (likely) return Leaf(worker, *likely);
      }
    }
    const uint64_t start = worker.counters().nodes;
    const RootAnswer answer = ChooseWithCare(worker, node, children, known.move, verdict.omitted);
    if (answer.value == kStopped) return kStopped;
    memory_.Remember(key, game_.Mover(node.state), node.test.rehearsal,
                     Recollection::Of(gamma, answer.value, answer.move),
                     worker.counters().nodes - start, worker.counters());
    return answer.value;
  }

  // Tries the table's word on the children, then the move `first`, and then the game's best order.
  RootAnswer ChooseWithCare(Worker& worker, const Node& node, Children& children,
                            std::optional<Move> first, Value omitted) const {
    if (const std::optional<RootAnswer> answer = LookAhead(worker, node, children)) return *answer;
    size_t promoted = IndexOrFirst(children, first);
    bool ranked = children.size() == 1;
    const auto rank = [&] {
      if constexpr (Ranks<G>) {
        if (node.height < G::kMinRankHeight || std::exchange(ranked, true)) return;
        game_.Rank(node.state, node.test.gamma, first, children);
        promoted = 0;
      }
    };
    if (children.move(promoted) != first) rank();
    const Choice best = Choose(worker, node, children, promoted, omitted, rank);
    return {best.value, children.move(IndexAt(best.index, promoted))};
  }

  // `prepare`, as in SearchBrothers, may change `children` and `promoted` but not the eldest.
  template <class Prepare>
  [[gnu::always_inline]] Choice Choose(Worker& worker, const Node& node, const Children& children,
                                       const size_t& promoted, Value omitted,
                                       const Prepare& prepare) const {
    const auto search = [&](Worker* searcher, size_t turn) {
      const State child = children.After(game_, node.state, IndexAt(turn, promoted));
      Test passed = node.test;
      passed.type = Retyped(passed.type, turn);
      return AskChild(game_.Mover(child) == game_.Mover(node.state), passed,
                      [&](Test asked) { return Visit(*searcher, child, asked); });
    };
    // A sifted tree is so narrow that waiting for every eldest child starves a team.
    const Parent parent{.children = children.size(),
                        .gamma = node.test.gamma,
                        .type = node.test.type,
                        .omitted = omitted,
                        .height = node.height,
                        .tall = node.height >= G::kMinTallHeight,
                        .promising = node.test.type == NodeType::kAll};
    return SearchBrothers(worker, split_rule_, parent, search, prepare);
  }

  // A child that the table already shows to reach gamma.
  std::optional<RootAnswer> LookAhead(Worker& worker, const Node& node,
                                      const Children& children) const {
    if (node.height <= G::kMinTableHeight || children.size() == 1) return {};
    Key keys[64];
    Side movers[64];
    for (size_t index = 0; index < children.size(); ++index) {
      const State child = children.After(game_, node.state, index);
      keys[index] = game_.KeyOf(child);
      movers[index] = game_.Mover(child);
      memory_.Prefetch(keys[index]);
    }
    // At an All node the wait is seldom repaid, and the entries are at hand when they are needed.
    if (node.test.type == NodeType::kAll && node.height < G::kMinLookaheadHeight) return {};
    for (size_t index = 0; index < children.size(); ++index) {
      const Bounds bounds =
          memory_.Recall(keys[index], movers[index], node.test.rehearsal, worker.counters()).bounds;
      const Value lower = (movers[index] == game_.Mover(node.state) ? bounds : -bounds).lower;
      if (lower >= node.test.gamma) return RootAnswer{lower, children.move(index)};
    }
    return {};
  }

  Recollection Recall(Worker& worker, const Node& node, Key key) const {
    return memory_.Recall(key, game_.Mover(node.state), node.test.rehearsal, worker.counters());
  }

  const G& game_;
  Memory memory_;
  SplitRule split_rule_;
};

}  // namespace cutnode
