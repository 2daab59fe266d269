// MT, the memory-enhanced test: one fail-soft null-window probe, to the end or to a horizon.
//
// A probe is immutable, and any number of workers may be inside it. A node is searched in one of
// three tiers of height: with the shared table, with the thread-local cache, or with neither.
#pragma once

#include <cassert>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>

#include "search/parallel/young_brothers.h"
#include "search/table/probe_table.h"
#include "search/table/thread_cache.h"
#include "search/tiers.h"

namespace cutnode {

template <Game G, Reach kReach>
class Mt {
 public:
  using State = typename G::State;

  // Only a probe to the end may have a book.
  Mt(const G& game, Table::View table, SplitRule split_rule, const Book* book = nullptr)
      : game_(game), table_(game, table, kReach, book), split_rule_(split_rule) {}

  // Tests an unfinished game, tries `first` first, and names the move that passes.
  RootAnswer TestRoot(Worker& worker, const State& state, Test test,
                      std::optional<Move> first) const {
    if (!worker.Visit()) return {kStopped, 0};
    Node node = Tier::NodeAt(game_, state, test);
    node.test.eager_height = static_cast<int16_t>(Tier::EagerHeight(node.height));
    Expansion expansion;
    const Verdict verdict = Tier::Expand(game_, node, expansion);
    if (kExpands && verdict.bounds.Decides(test.gamma)) {  // Only an expansion names its move.
      return {Leaf(worker, verdict.bounds.Answer(test.gamma)), verdict.move};
    }
    // Where an expansion's order is final, ETC finds the move that the table would give.
    if (!first && (!kExpands || Ranks<G>)) {
      first = table_.LookUp(worker, state, game_.KeyOf(state), node.test).move;
    }
    return SearchInBestOrder(worker, node, expansion, first, verdict.omitted);
  }

 private:
  using Tier = Tiers<G, kReach>;
  using Node = ProbedNode<G>;
  using Expansion = typename Tier::Expansion;
  static constexpr bool kExpands = Tier::kExpands;

  [[gnu::always_inline]] Value Visit(Worker& worker, const State& state, Test test) const {
    if (!worker.Visit()) return kStopped;
    if constexpr (requires { G::kWatched; }) {  // A traced search.
      return game_.Watch(state, test, [&] { return Answer(worker, state, test); });
    }
    return Answer(worker, state, test);
  }

  [[gnu::always_inline]] Value Answer(Worker& worker, const State& state, Test test) const {
    if (const auto value = Tier::LeafValue(game_, state, test)) return Leaf(worker, *value);
    const Node node = Tier::NodeAt(game_, state, test);
    if (node.height >= Tier::MinTableHeight(game_)) return SearchWithTable(worker, node);
    if constexpr (kExpands) {
      if (node.height >= G::kMinCacheHeight) return SearchWithCache(worker, node);
    }
    return Search(worker, node);
  }

  Value Search(Worker& worker, const Node& node) const {
    const Value gamma = node.test.gamma;
    Expansion expansion;
    const Verdict verdict = Tier::Expand(game_, node, expansion);
    if (verdict.bounds.Decides(gamma)) return Leaf(worker, verdict.bounds.Answer(gamma));
    const auto& children = Tier::ChildrenOf(game_, node.state, expansion);
    return Clamped(verdict,
                   SearchChildren(worker, node, children, 0, verdict.omitted, [] {}).value);
  }

  Value SearchWithCache(Worker& worker, const Node& node) const {
    const Value gamma = node.test.gamma;
    auto& cache = ThreadCache<G::kCacheSlots>::Get();
    const Key key = table_.CacheKey(game_.KeyOf(node.state));
    cache.Prefetch(key);  // The entry arrives while the node is expanded.
    Expansion expansion;
    const Verdict verdict = Tier::Expand(game_, node, expansion);
    if (verdict.bounds.Decides(gamma)) return Leaf(worker, verdict.bounds.Answer(gamma));
    const auto search = [&] {
      return SearchChildren(worker, node, expansion, 0, verdict.omitted, [] {}).value;
    };
    if (expansion.size() == 1) return search();  // The child's entry serves for both.

    Bounds known = cache.LookUp(key);
    if (known.Decides(gamma)) return known.Answer(gamma);
    const Value value = search();
    if (value == kStopped) return kStopped;
    known.Learn(gamma, value);
    cache.Store(key, known);
    return value;
  }

  Value SearchWithTable(Worker& worker, const Node& node) const {
    const Value gamma = node.test.gamma;
    const Key key = game_.KeyOf(node.state);
    table_.Prefetch(key);
    Expansion expansion;
    const Verdict verdict = Tier::Expand(game_, node, expansion);
    if (verdict.bounds.Decides(gamma)) return Leaf(worker, verdict.bounds.Answer(gamma));
    if constexpr (kExpands) {
      if (expansion.size() == 1) {
        return SearchChildren(worker, node, expansion, 0, verdict.omitted, [] {}).value;
      }
    }

    // Transposition cut-off, by the table or a book.
    const Known known = table_.LookUp(worker, node.state, key, node.test);
    if (known.bounds.Decides(gamma)) return known.bounds.Answer(gamma);

    if constexpr (kExpands && Ranks<G>) {  // What follows may take as long as many polls.
      if (node.height >= G::kMinEagerHeight && !worker.CheckIn()) return kStopped;
    }
    if constexpr (kExpands && HasProbCut<G>) {
      if (node.test.pass > 0) {
        const std::optional<Value> likely = game_.ProbCut(node.state, gamma, node.test.pass);
        if (likely) return Leaf(worker, *likely);
      }
    }

    const uint64_t start = worker.counters().nodes;
    RootAnswer answer = SearchInBestOrder(worker, node, expansion, known.move, verdict.omitted);
    if (answer.value == kStopped) return kStopped;
    answer.value = Clamped(verdict, answer.value);
    table_.Store(worker, node.state, key, node.test, answer, worker.counters().nodes - start);
    return answer.value;
  }

  // Tries ETC, then the move `first`, and then the game's best order.
  RootAnswer SearchInBestOrder(Worker& worker, const Node& node, Expansion& expansion,
                               std::optional<Move> first, Value omitted) const {
    auto&& children = Tier::ChildrenOf(game_, node.state, expansion);
    if constexpr (kExpands) {
      if (const auto answer = EnhancedTranspositionCutoff(worker, node, children)) return *answer;
    }
    size_t promoted = 0;  // A move from the table only reorders the legal ones.
    for (size_t index = 0; first && index < children.size() && promoted == 0; ++index) {
      if (children.move(index) == *first) promoted = index;
    }
    [[maybe_unused]] bool ranked = children.size() == 1;
    const auto rank = [&] {
      if constexpr (kExpands && Ranks<G>) {
        if (node.height < G::kMinRankHeight || std::exchange(ranked, true)) return;
        game_.Rank(node.state, node.test.gamma, first, children);
        promoted = 0;
      }
    };
    if (children.move(promoted) != first) rank();
    const Choice best = SearchChildren(worker, node, children, promoted, omitted, rank);
    return {best.value, children.move(IndexAt(best.index, promoted))};
  }

  // `prepare`, as in SearchBrothers, may change `children` and `promoted` but not the eldest.
  template <class Children, class Prepare>
  [[gnu::always_inline]] Choice SearchChildren(Worker& worker, const Node& node,
                                               const Children& children, const size_t& promoted,
                                               Value omitted, const Prepare& prepare) const {
    assert(children.size() > 0 && omitted < node.test.gamma);
    const auto search = [&](Worker* searcher, size_t turn) {
      const State child = children.After(game_, node.state, IndexAt(turn, promoted));
      const bool same_side = game_.Mover(child) == game_.Mover(node.state);
      Test test = node.test;
      test.depth -= static_cast<int>(kReach == Reach::kHorizon);
      test.type = Retyped(test.type, turn);
      if (same_side) return Visit(*searcher, child, test);
      test.gamma = OpponentsGamma(test.gamma);
      test.type = Opposite(test.type);
      return Negated(Visit(*searcher, child, test));
    };
    // An expanded tree is so narrow that waiting for every eldest child would starve a team.
    const Parent parent{.children = children.size(),
                        .gamma = node.test.gamma,
                        .type = node.test.type,
                        .omitted = omitted,
                        .height = node.height,
                        .tall = node.height >= node.test.eager_height,
                        .promising = kExpands && node.test.type == NodeType::kAll};
    return SearchBrothers(worker, split_rule_, parent, search, prepare);
  }

  // ETC: a child that the table already shows to reach gamma.
  std::optional<RootAnswer> EnhancedTranspositionCutoff(Worker& worker, const Node& node,
                                                        const Expansion& children) const {
    if (node.height <= G::kMinTableHeight || children.size() == 1) return {};
    assert(children.size() <= Expansion::kCapacity);
    Key keys[Expansion::kCapacity];
    for (size_t index = 0; index < children.size(); ++index) {
      keys[index] = game_.KeyOf(children.After(game_, node.state, index));
      table_.Prefetch(keys[index]);
    }
    // At an All node the wait is seldom repaid, and the entries are at hand when they are needed.
    if (node.test.type == NodeType::kAll && node.height < G::kMinEtcHeight) return {};
    for (size_t index = 0; index < children.size(); ++index) {
      const State child = children.After(game_, node.state, index);
      const Bounds bounds = table_.LookUp(worker, child, keys[index], node.test).bounds;
      const Value lower = (game_.Mover(child) == game_.Mover(node.state) ? bounds : -bounds).lower;
      if (lower >= node.test.gamma) return RootAnswer{lower, children.move(index)};
    }
    return {};
  }

  // An estimate may stray beyond what is certain of its node.
  static Value Clamped(const Verdict& verdict, Value answer) {
    return kExpands || answer == kStopped ? answer : verdict.bounds.Clamp(answer);
  }

  // The index of the child that is searched at `turn`, when the one at `promoted` goes first.
  static constexpr size_t IndexAt(size_t turn, size_t promoted) {
    return turn == 0 ? promoted : turn - static_cast<size_t>(turn <= promoted);
  }

  const G& game_;
  ProbeTable<G> table_;
  SplitRule split_rule_;
};

// The probe that proves a game's values. A kind of game that MT cannot serve specialises this.
template <Game G>
struct ExactProbeOf : std::type_identity<Mt<G, Reach::kEnd>> {};

template <Game G>
using ExactProbe = typename ExactProbeOf<G>::type;

}  // namespace cutnode
