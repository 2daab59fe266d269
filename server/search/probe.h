// MT, the memory-enhanced test: one fail-soft probe of "value >= gamma", for any game.
//
// An answer at or above gamma is a lower bound, one below it an upper bound, and kStopped is
// neither. A probe is immutable, and any number of workers may be inside it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "search/brothers.h"
#include "search/children.h"
#include "search/game.h"
#include "search/horizon.h"
#include "search/memory.h"
#include "search/near_table.h"
#include "search/node_type.h"
#include "search/worker.h"

namespace cutnode {

// One node's question.
struct Test {
  Value gamma;
  int depth;  // Moves to the horizon; 0 throughout a probe that has none.
  NodeType type;
  int16_t tall = 0;  // From this height a node may be shared at once. TestRoot sets it.
};

struct RootAnswer {
  Value value;
  Move move;  // Attains the value if that reaches gamma; meaningless otherwise.
};

// Exact probes and those with a horizon use different keys, so neither reads the other's entries.
enum class Reach : uint8_t { kEnd, kHorizon };

template <Game G, Reach kReach>
class Probe {
 public:
  using State = typename G::State;

  Probe(const G& game, Table::View table, SplitRule split_rule)
      : game_(game),
        memory_(table.Within(Extend(game.Identity(), static_cast<uint64_t>(kReach)))),
        split_rule_(split_rule) {}

  // Tests an unfinished game, and names the move that passes. `first` is tried first.
  RootAnswer TestRoot(Worker& worker, const State& state, Test test,
                      std::optional<Move> first) const {
    if (!worker.Visit()) return {kStopped, 0};
    test.tall = static_cast<int16_t>(TallHeight({state, test}));
    if constexpr (kSifted) {
      typename G::Children children;
      const Verdict verdict = game_.Expand(state, test.gamma, children);
      if (verdict.bounds.Decides(test.gamma)) {
        return {Leaf(worker, verdict.bounds.Answer(test.gamma)), verdict.move};
      }
      const Choice choice = Choose(worker, {state, test}, children, first, verdict.omitted);
      return {choice.value, children.move(choice.index)};
    } else {
      const AllChildren<G> children(game_, state);
      if (!first) first = Recall(worker, {state, test}, game_.KeyOf(state)).move;
      const Choice choice = Choose(worker, {state, test}, children, first, -kInfinity);
      return {choice.value, children.move(choice.index)};
    }
  }

 private:
  static constexpr bool kSifted = kReach == Reach::kEnd && Expands<G>;

  struct Node {
    const State& state;
    Test test;
  };

  // The most moves that the test can look ahead.
  int HeightOf(const Node& node) const {
    if constexpr (kSifted) {
      return game_.ProbeHeight(node.state, node.test.gamma);
    } else {
      return kReach == Reach::kHorizon ? node.test.depth : game_.Height(node.state);
    }
  }

  // Unless the game knows better, the upper half of the tree is tall.
  int TallHeight(const Node& root) const {
    if constexpr (kSifted) {
      return G::kMinTallHeight;
    } else {
      return (HeightOf(root) + 1) / 2;
    }
  }

  static Value Leaf(Worker& worker, Value value) {
    ++worker.counters().leaves;
    return value;
  }

  Value Visit(Worker& worker, const State& state, Test test) const {
    if (!worker.Visit()) return kStopped;
    if constexpr (kSifted) {
      return VisitSifted(worker, {state, test});
    } else if constexpr (requires { G::kWatched; }) {  // A traced search.
      return game_.Watch(state, test, [&] { return VisitPlain(worker, {state, test}); });
    } else {
      return VisitPlain(worker, {state, test});
    }
  }

  Value VisitPlain(Worker& worker, Node node) const {
    constexpr Value kScale = kReach == Reach::kHorizon ? EvaluationScale<G>() : 1;
    const Value gamma = node.test.gamma;
    if (const auto outcome = game_.Outcome(node.state)) return Leaf(worker, *outcome * kScale);
    Bounds bounds;
    if constexpr (kReach == Reach::kHorizon) {
      if (node.test.depth == 0) return Leaf(worker, Estimate(game_, node.state));
      node.test.depth = std::min(node.test.depth, game_.Height(node.state));
      bounds = ScaledStaticBounds(game_, node.state);
    } else {
      bounds = game_.StaticBounds(node.state);
    }
    if (bounds.Decides(gamma)) return Leaf(worker, bounds.Answer(gamma));

    if constexpr (StatesTableHeight<G>) {
      if (HeightOf(node) < game_.MinTableHeight()) {
        const Value value =
            Choose(worker, node, AllChildren<G>(game_, node.state), {}, -kInfinity).value;
        return value == kStopped ? kStopped : bounds.Clamp(value);
      }
    }

    const Key key = game_.KeyOf(node.state);
    const Recollection known = Recall(worker, node, key);
    if (known.bounds.Decides(gamma)) return known.bounds.Answer(gamma);
    const uint64_t start = worker.counters().nodes;
    const AllChildren<G> children(game_, node.state);
    Choice choice = Choose(worker, node, children, known.move, -kInfinity);
    if (choice.value == kStopped) return kStopped;
    choice.value = bounds.Clamp(choice.value);  // Estimates may stray beyond what is certain.
    Remember(worker, node, key, choice.value, children.move(choice.index), start);
    return choice.value;
  }

  Value VisitSifted(Worker& worker, const Node& node) const {
    const int height = HeightOf(node);
    if (height < G::kMinNearHeight) return Sift(worker, node);
    return height < G::kMinTableHeight ? VisitLow(worker, node) : VisitHigh(worker, node);
  }

  Value Sift(Worker& worker, const Node& node) const {
    const Value gamma = node.test.gamma;
    typename G::Children children;
    const Verdict verdict = game_.Expand(node.state, gamma, children);
    if (verdict.bounds.Decides(gamma)) return Leaf(worker, verdict.bounds.Answer(gamma));
    return Choose(worker, node, children, std::nullopt, verdict.omitted).value;
  }

  Value VisitLow(Worker& worker, const Node& node) const {
    const Value gamma = node.test.gamma;
    NearTable& table = NearTable::OfThisThread();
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

    typename G::Children children;
    const Verdict verdict = game_.Expand(node.state, gamma, children);
    if (verdict.bounds.Decides(gamma)) return Leaf(worker, verdict.bounds.Answer(gamma));
    // After a forced move, the child's entry serves for both.
    if (children.size() == 1) return Choose(worker, node, children, {}, verdict.omitted).value;

    const Recollection known = Recall(worker, node, key);
    if (known.bounds.Decides(gamma)) return known.bounds.Answer(gamma);
    const uint64_t start = worker.counters().nodes;
    const Choice choice = Choose(worker, node, children, known.move, verdict.omitted);
    if (choice.value == kStopped) return kStopped;
    Remember(worker, node, key, choice.value, children.move(choice.index), start);
    return choice.value;
  }

  // Searches the children, `first` before the others, until one reaches gamma.
  template <class Children>
  Choice Choose(Worker& worker, const Node& node, const Children& children,
                std::optional<Move> first, Value omitted) const {
    if constexpr (kSifted) {
      if (const std::optional<Choice> choice = LookAhead(worker, node, children)) return *choice;
    }
    const size_t promoted = IndexOrFirst(children, first);
    const auto index_at = [promoted](size_t turn) {
      return turn == 0 ? promoted : turn - static_cast<size_t>(turn <= promoted);
    };
    const auto search = [&](Worker* searcher, size_t turn) {
      const State child = children.After(game_, node.state, index_at(turn));
      return VisitChild(*searcher, node, child, Retyped(node.test.type, turn));
    };

    const int height = HeightOf(node);
    // Only a sifted tree is so narrow that waiting for every eldest child starves a team.
    const Parent parent{.children = children.size(),
                        .gamma = node.test.gamma,
                        .type = node.test.type,
                        .omitted = omitted,
                        .height = height,
                        .tall = height >= node.test.tall,
                        .promising = kSifted && node.test.type == NodeType::kAll};
    const Choice best = SearchBrothers(worker, split_rule_, parent, search);
    return {best.value, index_at(best.index)};
  }

  // The child's answer as its parent, which is now of type `type`, sees it.
  Value VisitChild(Worker& worker, const Node& parent, const State& child, NodeType type) const {
    const Value gamma = parent.test.gamma;
    const int depth = kReach == Reach::kHorizon ? parent.test.depth - 1 : 0;
    if (game_.Mover(child) == game_.Mover(parent.state)) {
      return Visit(worker, child, {gamma, depth, type, parent.test.tall});
    }
    const Value value = Visit(worker, child, {1 - gamma, depth, Opposite(type), parent.test.tall});
    return value == kStopped ? kStopped : -value;
  }

  // A child that the table already shows to reach gamma.
  template <class Children>
  std::optional<Choice> LookAhead(Worker& worker, const Node& node,
                                  const Children& children) const {
    const int height = HeightOf(node);
    if (height <= G::kMinTableHeight || children.size() == 1) return {};
    Key keys[64];
    Side movers[64];
    for (size_t index = 0; index < children.size(); ++index) {
      const State child = children.After(game_, node.state, index);
      keys[index] = game_.KeyOf(child);
      movers[index] = game_.Mover(child);
      memory_.Prefetch(keys[index]);
    }
    // At an All node the wait is seldom repaid, and the entries are at hand when they are needed.
    if (node.test.type == NodeType::kAll && height < G::kMinLookaheadHeight) return {};
    for (size_t index = 0; index < children.size(); ++index) {
      const Bounds bounds = memory_.Recall(keys[index], movers[index], 0, worker.counters()).bounds;
      const Value lower = (movers[index] == game_.Mover(node.state) ? bounds : -bounds).lower;
      if (lower >= node.test.gamma) return Choice{lower, index};
    }
    return {};
  }

  Recollection Recall(Worker& worker, const Node& node, Key key) const {
    return memory_.Recall(key, game_.Mover(node.state), node.test.depth, worker.counters());
  }

  // `start` is the node count from before the children were searched.
  void Remember(Worker& worker, const Node& node, Key key, Value value, Move move,
                uint64_t start) const {
    Recollection learned;
    learned.bounds.Learn(node.test.gamma, value);
    if (value >= node.test.gamma) learned.move = move;
    memory_.Remember(key, game_.Mover(node.state), node.test.depth, learned,
                     worker.counters().nodes - start, worker.counters());
  }

  const G& game_;
  Memory memory_;
  SplitRule split_rule_;
};

}  // namespace cutnode
