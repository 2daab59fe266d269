// A probe to a horizon that looks further along forcing lines, and less far along unlikely ones.
//
// Its answers are estimates: they depend on the order of the search and on what the table holds,
// and two of them may contradict each other. Any number of workers may be inside it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <ranges>
#include <vector>

#include "search/parallel/young_brothers.h"
#include "search/selective/mate_table.h"
#include "search/selective/move_picker.h"

namespace cutnode {

template <Tactical G>
class SelectiveProbe {
 public:
  using State = typename G::State;

  // `game` and `experience` must outlive this.
  SelectiveProbe(const G& game, Table::View table, SplitRule split_rule, Experience& experience,
                 bool tablebases)
      : game_(game),
        estimates_(game, table),
        split_rule_(split_rule),
        history_(experience.history),
        corrections_(experience.corrections),
        evaluations_(experience.evaluations),
        tablebases_(tablebases) {}

  // Tests an unfinished game, and names the move that passes. `first` is tried first.
  RootAnswer TestRoot(Worker& worker, const State& state, Test test,
                      std::optional<Move> first) const {
    if (!worker.Visit()) return {kStopped, 0};
    const Node root{state,          test.gamma, test.depth, test.type, {kNoMove, kNoMove},
                    2 * test.depth, true};
    if (!first) first = estimates_.LookUp(state, worker.counters()).move;
    return SearchMoves(worker, root, first, std::nullopt);
  }

  std::vector<Move> Line(Worker& worker, const State& state, Move first) const {
    return estimates_.Line(state, first, worker.counters());
  }

 private:
  using Moves = typename MovePicker<G>::Moves;

  static constexpr size_t kNoMove = G::kMoveClasses;

  struct Node {
    const State& state;
    Value gamma;
    int depth;
    NodeType type;
    History::Lead lead;
    int extensions;  // How many more plies this line may be lengthened by.
    bool root = false;
    // The evaluation here, a ply earlier and two, each for the side that was to move.
    std::array<Value, 3> evaluations{-kInfinity, -kInfinity, -kInfinity};
    // Reached by first moves alone. A null-window probe has no other sign of the line that counts.
    bool principal = true;

    bool improving() const { return evaluations[0] > evaluations[2]; }
  };

  Value Visit(Worker& worker, Node node) const {
    if (!worker.Visit()) return kStopped;
    const State& state = node.state;
    const int ply = game_.Ply(state);
    if (game_.RepeatsSinceRoot(state) || game_.Drawn(state)) return Leaf(worker, 0);
    // Mate distance pruning.
    const Bounds reach{-MateAt(ply), MateAt(ply + 1)};
    if (reach.Decides(node.gamma)) return Leaf(worker, reach.Answer(node.gamma));
    if (ply >= kMaxMatePlies) return Leaf(worker, game_.Evaluate(state));
    if (const std::optional<int> result =
            tablebases_ ? game_.TablebaseResult(state) : std::nullopt) {
      return Leaf(worker, *result * MateAt(kTablebaseDelay + ply));
    }

    const Key key = estimates_.KeyOf(state);
    estimates_.Prefetch(key);  // It arrives while the position is evaluated.
    const bool in_check = game_.InCheck(state);
    const Value static_eval = in_check ? reach.lower : Evaluate(state, key);
    node.evaluations[0] = static_eval;
    if (node.depth == 0 && static_eval >= node.gamma)
      return Leaf(worker, static_eval);  // Stand pat.

    const MateTable::Hit known = estimates_.LookUp(state, key, worker.counters());
    if (known.depth >= node.depth && known.bounds.Decides(node.gamma)) {
      return known.bounds.Answer(node.gamma);
    }
    const uint64_t start = worker.counters().nodes;
    auto [value, move] = node.depth == 0 ? Quiescence(worker, node, known.move, static_eval)
                                         : PruneOrSearch(worker, node, known.move,
                                                         Refined(static_eval, known.bounds));
    if (value == kStopped) return kStopped;
    if (!in_check && node.depth > 0) Correct(node, value, move);
    if (known.depth == node.depth) value = known.bounds.Clamp(value);
    if (known.depth <= node.depth + selectivity::kMaxDepthLost) {
      estimates_.Store(state, key, node.depth, Known::From(node.gamma, {value, move}),
                       worker.counters().nodes - start, worker.counters());
    }
    return value;
  }

  Value Evaluate(const State& state, Key key) const {
    const uint64_t with_clock = key.check + game_.PliesToDraw(state);
    return evaluations_.Get(with_clock, [&] { return game_.Evaluate(state); }) +
           corrections_.For(game_.KeysOfParts(state));
  }

  // Even a shallow search knows better than the evaluation. Its bounds may cross.
  static Value Refined(Value static_eval, Bounds known) {
    const Value refined = std::min(std::max(static_eval, known.lower), known.upper);
    return IsMate(refined) ? static_eval : refined;
  }

  // Learns from an answer that shows the evaluation to be wrong, unless a gain explains it.
  void Correct(const Node& node, Value value, Move move) const {
    const Value error = value - node.evaluations[0];
    const bool shown = value < node.gamma ? error < 0
                                          : error > 0 && move != Entry::kNoMove &&
                                                game_.Gain(node.state, move) == 0;
    if (shown && !IsMate(value))
      corrections_.Learn(game_.KeysOfParts(node.state), error, node.depth);
  }

  // The child's answer as its parent sees it. `type` is the parent's by now.
  Value VisitChild(Worker& worker, const Node& parent, const State& child, size_t move_class,
                   int depth, NodeType type, bool eldest = false) const {
    const int extensions = parent.extensions - static_cast<int>(depth >= parent.depth);
    const Value value = Visit(worker, {child,
                                       OpponentsGamma(parent.gamma),
                                       std::max(depth, 0),
                                       Opposite(type),
                                       {move_class, parent.lead.last},
                                       extensions,
                                       false,
                                       {0, parent.evaluations[0], parent.evaluations[1]},
                                       parent.principal && eldest});
    return Negated(value);
  }

  // Quiescence search: beyond the horizon a side may stand pat, unless in check, or try to gain
  // material.
  RootAnswer Quiescence(Worker& worker, const Node& node, std::optional<Move> first,
                        Value static_eval) const {
    const State& state = node.state;
    const bool in_check = game_.InCheck(state);
    RootAnswer best{static_eval, Entry::kNoMove};
    const auto moves = in_check ? game_.LegalMoves(state) : game_.GainingMoves(state);
    if (std::ranges::empty(moves)) return {Leaf(worker, static_eval), best.move};

    MovePicker<G> picker(game_, state, history_, node.lead, moves, first);
    for (size_t turn = 0; turn < picker.size() && best.value < node.gamma; ++turn) {
      if (turn == 1) picker.Sort();
      const Move move = picker.move(turn);
      const Value gain = game_.Gain(state, move);
      if (!IsMate(best.value) && (gain == 0 || picker.LosesExchange(turn))) continue;
      Value value = static_eval + gain + selectivity::kDeltaMargin;
      if (in_check || value >= node.gamma || game_.GivesCheck(state, move)) {
        value = VisitChild(worker, node, game_.Play(state, move), game_.MoveClass(state, move), -1,
                           node.type);
      }
      if (value == kStopped) return {kStopped, 0};
      if (value > best.value) best = {value, move};
    }
    return best;
  }

  // Tries to settle the test without a move. A test for mate is never settled so, nor one on the
  // principal variation.
  RootAnswer PruneOrSearch(Worker& worker, Node node, std::optional<Move> first,
                           Value static_eval) const {
    namespace s = selectivity;
    const State& state = node.state;
    if (node.principal || game_.InCheck(state) || IsMate(node.gamma) || IsMate(1 - node.gamma)) {
      return SearchMoves(worker, node, first, std::nullopt);
    }
    const Value surplus = static_eval - node.gamma;
    if (surplus >= 0 && game_.AllowsNullMove(state)) {
      // Reverse futility pruning.
      const Value margin = s::ReverseFutilityMargin(node.depth, node.improving());
      if (node.depth <= s::kMaxReverseFutilityDepth && surplus >= margin) {
        return {Leaf(worker, static_eval - margin), Entry::kNoMove};
      }
      // Null move pruning.
      if (node.depth >= s::kMinNullMoveDepth && node.lead.last != kNoMove &&
          surplus >= s::NullMoveMargin(node.type)) {
        const int depth = s::DepthAfterNullMove(node.depth, surplus);
        const Value value =
            VisitChild(worker, node, game_.NullMove(state), kNoMove, depth, NodeType::kCut);
        if (value == kStopped) return {kStopped, 0};
        if (value >= node.gamma) return {IsMate(value) ? static_eval : value, Entry::kNoMove};
        if (IsMate(value)) return SearchMoves(worker, node, first, std::nullopt);
      }
    }
    // Internal iterative reduction.
    if (!first && node.depth >= s::kMinUnguidedDepth) --node.depth;
    return SearchMoves(worker, node, first, static_eval);
  }

  // With no `static_eval`, no move is pruned.
  RootAnswer SearchMoves(Worker& worker, const Node& node, std::optional<Move> first,
                         std::optional<Value> static_eval) const {
    Moves moves = game_.LegalMoves(node.state);
    if (std::ranges::empty(moves)) {
      return {Leaf(worker, *game_.Outcome(node.state)), Entry::kNoMove};
    }
    // Futility pruning.
    const Value hope = static_eval && node.depth <= selectivity::kMaxPruningDepth
                           ? *static_eval + selectivity::FutilityMargin(node.depth)
                           : kInfinity;
    if (hope < node.gamma) moves = WithoutQuietMoves(node.state, moves, first);
    if (std::ranges::empty(moves)) return {Leaf(worker, hope), Entry::kNoMove};

    MovePicker<G> picker(game_, node.state, history_, node.lead, moves, first);
    const Parent parent{.children = picker.size(),
                        .gamma = node.gamma,
                        .type = node.type,
                        .omitted = hope < node.gamma ? hope : -kInfinity,
                        .height = node.depth,
                        .tall = node.root};
    const auto search = [&](Worker* searcher, size_t turn) {
      return SearchMove(*searcher, node, picker, turn, static_eval);
    };
    const Choice best = SearchBrothers(worker, split_rule_, parent, search, [&] { picker.Sort(); });
    if (best.value >= node.gamma) picker.Reward(best.index, node.depth);
    return {best.value, picker.move(best.index)};
  }

  // Leaves out the moves that neither gain nor check.
  Moves WithoutQuietMoves(const State& state, const Moves& moves, std::optional<Move> first) const {
    Moves kept;
    for (const Move move : moves) {
      if (move == first || game_.Gain(state, move) > 0 || game_.GivesCheck(state, move)) {
        kept.push_back(move);
      }
    }
    return kept;
  }

  // What the move of `turn` is taken to be worth, if it is not worth a search.
  std::optional<Value> Pruned(const Node& node, const MovePicker<G>& picker, size_t turn,
                              bool checks, Value static_eval) const {
    namespace s = selectivity;
    const Move move = picker.move(turn);
    if (turn == 0 || node.depth > (checks ? s::kMaxCheckPruningDepth : s::kMaxPruningDepth)) {
      return std::nullopt;
    }
    const Value little =
        std::max(std::min(static_eval, node.gamma) - s::FutilityMargin(0), 1 - kSlowestMate);
    const bool quiet = !checks && game_.Gain(node.state, move) == 0;
    if (quiet && !picker.IsKiller(turn)) {
      // Futility pruning at the depth that the move would get, and history pruning.
      const int merit = history_.Merit(node.lead, game_.MoveClass(node.state, move));
      const int depth = node.depth - s::LateMoveReduction(node.depth, turn, node.type, merit);
      const Value hope = static_eval + s::FutilityMargin(std::max(depth, 1));
      if (hope < node.gamma) return hope;
      if (merit < s::LeastMerit(node.depth)) return little;
    }
    // Late move pruning. A side that stands well enough, and still finds no move, has a threat to
    // parry.
    const size_t width = static_eval >= node.gamma ? s::kThreatenedWidth : 1;
    if (quiet && turn >= s::LateTurn(node.depth, node.improving()) * width) return little;
    const bool loses =
        game_.StaticExchange(node.state, move) < -s::ExchangeMargin(node.depth, checks);
    return loses ? std::optional(little) : std::nullopt;
  }

  // Drops, shortens or lengthens the move of `turn`, as its kind and its place suggest.
  Value SearchMove(Worker& worker, const Node& node, const MovePicker<G>& picker, size_t turn,
                   std::optional<Value> static_eval) const {
    namespace s = selectivity;
    const State& state = node.state;
    const Move move = picker.move(turn);
    const bool checks = game_.GivesCheck(state, move);
    if (static_eval) {
      if (const auto value = Pruned(node, picker, turn, checks, *static_eval)) return *value;
    }

    const State child = game_.Play(state, move);
    const size_t move_class = game_.MoveClass(state, move);
    // Check extension, and the extension of a single reply.
    const bool forcing =
        (checks && game_.StaticExchange(state, move) >= 0) || (picker.size() == 1 && !static_eval);
    const int depth = node.depth - static_cast<int>(!forcing || node.extensions <= 0);
    // Late move reductions. A move that passes is searched again in full.
    const bool quiet = game_.Gain(state, move) == 0;
    if (node.depth >= s::kMinReducedDepth && turn >= s::FirstReducedTurn(node.root) &&
        (quiet || picker.LosesExchange(turn)) && !game_.InCheck(state)) {
      const int merit = quiet ? history_.Merit(node.lead, move_class) : 0;
      const int further = s::FurtherReduction(node.principal, node.improving());
      const int reduction = s::LateMoveReduction(node.depth, turn, node.type, merit, further) -
                            static_cast<int>(picker.IsKiller(turn) || !quiet || checks);
      if (reduction > 0) {
        const Value value = VisitChild(worker, node, child, move_class,
                                       std::max(depth - reduction, 1), NodeType::kAll);
        if (value < node.gamma) return value;
      }
    }
    return VisitChild(worker, node, child, move_class, depth, Retyped(node.type, turn), turn == 0);
  }

  const G& game_;
  EstimateTable<G> estimates_;
  SplitRule split_rule_;
  History& history_;
  Corrections& corrections_;
  EvaluationCache& evaluations_;
  bool tablebases_;
};

}  // namespace cutnode
