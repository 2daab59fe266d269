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

  using Checks = typename G::Checks;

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
    int first_extension = 0;  // The plies that the table's move gains, or loses.
    std::optional<Move> excluded;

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
    auto [value, move] =
        node.depth == 0 ? Quiescence(worker, node, known.move, static_eval)
                        : PruneOrSearch(worker, node, known, Refined(static_eval, known.bounds));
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
    evaluations_.Prefetch(with_clock);
    const Value correction = corrections_.For(game_.KeysOfParts(state));
    return correction + evaluations_.Get(with_clock, [&] { return game_.Evaluate(state); });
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
      if (in_check || value >= node.gamma || game_.ChecksOf(state).GivesCheck(move)) {
        value = VisitChild(worker, node, game_.Play(state, move), game_.MoveClass(state, move), -1,
                           node.type);
      }
      if (value == kStopped) return {kStopped, 0};
      if (value > best.value) best = {value, move};
    }
    return best;
  }

  // A test for mate is never pruned, nor one on the principal variation.
  RootAnswer PruneOrSearch(Worker& worker, Node node, const MateTable::Hit& known,
                           Value static_eval) const {
    namespace s = selectivity;
    if (IsMate(node.gamma) || IsMate(1 - node.gamma)) {
      return SearchMoves(worker, node, known.move, std::nullopt);
    }
    const std::optional<Value> standing =
        game_.InCheck(node.state) ? std::nullopt : std::optional(static_eval);
    const bool prunes = standing && !node.principal;
    if (prunes) {
      const std::optional<Value> passed = Pass(worker, node, static_eval);
      if (passed == kStopped || passed >= node.gamma) return {*passed, Entry::kNoMove};
      // A side that is threatened with mate needs all its moves.
      if (passed && IsMate(*passed)) return SearchMoves(worker, node, known.move, std::nullopt);
      if (const std::optional<RootAnswer> cut = ProbCut(worker, node, known)) return *cut;
      // Internal iterative reduction.
      if (!known.move && node.depth >= s::kMinUnguidedDepth) --node.depth;
    }
    if (known.move && node.depth >= s::kMinSingularDepth && node.extensions > 0 &&
        known.depth >= node.depth - s::kMaxSingularDepthLost && !IsMate(known.bounds.lower)) {
      Node rivals = node;
      rivals.gamma = known.bounds.lower - s::SingularMargin(node.depth);
      rivals.depth = (node.depth - 1) / 2;
      rivals.principal = false;
      rivals.excluded = known.move;
      const Value value = SearchMoves(worker, rivals, std::nullopt, standing).value;
      if (value == kStopped) return {kStopped, 0};
      if (value < rivals.gamma) {
        node.first_extension = 1;  // Singular extension.
      } else if (prunes && value >= node.gamma && !IsMate(value)) {
        return {value, Entry::kNoMove};  // Multi-cut.
      } else if (prunes && known.bounds.lower >= node.gamma) {
        node.first_extension = -1;
      }
    }
    return SearchMoves(worker, node, known.move, prunes ? standing : std::nullopt);
  }

  // Reverse futility pruning and null move pruning: what the side seems to keep without a move.
  std::optional<Value> Pass(Worker& worker, const Node& node, Value static_eval) const {
    namespace s = selectivity;
    const Value surplus = static_eval - node.gamma;
    if (surplus < 0 || !game_.AllowsNullMove(node.state)) return std::nullopt;
    const Value margin = s::ReverseFutilityMargin(node.depth, node.improving());
    if (node.depth <= s::kMaxReverseFutilityDepth && surplus >= margin) {
      return Leaf(worker, static_eval - margin);
    }
    if (node.depth < s::kMinNullMoveDepth || node.lead.last == kNoMove ||
        surplus < s::NullMoveMargin(node.type)) {
      return std::nullopt;
    }
    const Value value = VisitChild(worker, node, game_.NullMove(node.state), kNoMove,
                                   s::DepthAfterNullMove(node.depth, surplus), NodeType::kCut);
    return value >= kSlowestMate ? static_eval : value;
  }

  std::optional<RootAnswer> ProbCut(Worker& worker, Node node, const MateTable::Hit& known) const {
    namespace s = selectivity;
    const State& state = node.state;
    const int depth = node.depth - s::kProbCutReduction;
    node.gamma += s::kProbCutMargin;
    if (depth < 1 || IsMate(node.gamma) ||
        (known.depth > depth && known.bounds.upper < node.gamma)) {
      return std::nullopt;
    }
    for (const Move move : game_.GainingMoves(state)) {
      const Value gain = game_.StaticExchange(state, move);
      if (gain <= 0 || node.evaluations[0] + gain < node.gamma) continue;
      const State child = game_.Play(state, move);
      const auto visit = [&](int plies) {
        return VisitChild(worker, node, child, game_.MoveClass(state, move), plies, NodeType::kCut);
      };
      Value value = visit(0);
      if (value != kStopped && value >= node.gamma) value = visit(depth);
      if (value == kStopped) return RootAnswer{kStopped, 0};
      if (value < node.gamma) continue;
      return RootAnswer{IsMate(value) ? value : value - s::kProbCutMargin, move};
    }
    return std::nullopt;
  }

  // With no `static_eval`, no move is pruned.
  RootAnswer SearchMoves(Worker& worker, Node node, std::optional<Move> first,
                         std::optional<Value> static_eval) const {
    const State& state = node.state;
    Moves moves = game_.LegalMoves(state);
    if (std::ranges::empty(moves)) return {Leaf(worker, *game_.Outcome(state)), Entry::kNoMove};
    const Checks checks = game_.ChecksOf(state);
    // Futility pruning.
    const Value hope = static_eval && node.depth <= selectivity::kMaxPruningDepth
                           ? *static_eval + selectivity::FutilityMargin(node.depth)
                           : kInfinity;
    if (hope < node.gamma) {
      moves.KeepIf([&](Move move) {
        return move == first || game_.Gain(state, move) > 0 || checks.GivesCheck(move);
      });
    }
    if (node.excluded) moves.KeepIf([&](Move move) { return move != node.excluded; });
    if (std::ranges::empty(moves)) {
      return {Leaf(worker, std::min(hope, node.gamma - 1)), Entry::kNoMove};
    }

    MovePicker<G> picker(game_, state, history_, node.lead, moves, first, game_.ThreatsTo(state));
    // The extension of a single reply.
    if (picker.size() == 1 && !static_eval && node.extensions > 0) node.first_extension = 1;
    const Parent parent{.children = picker.size(),
                        .gamma = node.gamma,
                        .type = node.type,
                        .omitted = hope < node.gamma ? hope : -kInfinity,
                        .height = node.depth,
                        .tall = node.root};
    const int further = selectivity::FurtherReduction(
        node.principal, node.improving(), first == picker.move(0) && game_.Gain(state, *first) > 0);
    const auto search = [&](Worker* searcher, size_t turn) {
      const bool check = checks.GivesCheck(picker.move(turn));
      const std::optional<Value> pruned =
          static_eval ? Pruned(node, picker, turn, check, *static_eval) : std::nullopt;
      return pruned ? *pruned : SearchMove(*searcher, node, picker, turn, check, further);
    };
    const Choice best = SearchBrothers(worker, split_rule_, parent, search, [&] { picker.Sort(); });
    if (best.value >= node.gamma) picker.Reward(best.index, node.depth);
    return {best.value, picker.move(best.index)};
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
      const int merit = picker.Merit(turn);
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

  // Shortens or lengthens the move of `turn`, as its kind and its place suggest.
  Value SearchMove(Worker& worker, const Node& node, const MovePicker<G>& picker, size_t turn,
                   bool checks, int further_reduction) const {
    namespace s = selectivity;
    const State& state = node.state;
    const Move move = picker.move(turn);
    const State child = game_.Play(state, move);
    const size_t move_class = game_.MoveClass(state, move);
    int depth = node.depth - 1;
    if (turn == 0 && node.first_extension != 0) {
      depth += node.first_extension;
    } else if (checks && node.extensions > 0 && game_.StaticExchange(state, move) >= 0) {
      ++depth;  // Check extension.
    }
    // Late move reductions. A move that passes is searched again in full.
    const bool quiet = game_.Gain(state, move) == 0;
    if (node.depth >= s::kMinReducedDepth && turn >= s::FirstReducedTurn(node.root) &&
        (quiet || picker.LosesExchange(turn)) && !game_.InCheck(state)) {
      const int merit = quiet ? picker.Merit(turn) : 0;
      const int reduction =
          s::LateMoveReduction(node.depth, turn, node.type, merit, further_reduction) -
          static_cast<int>(picker.IsKiller(turn) || !quiet || checks);
      if (reduction > 0) {
        const Value value = VisitChild(worker, node, child, move_class,
                                       std::max(depth - reduction, 1), NodeType::kAll);
        if (value < node.gamma) return value;
        if (!node.root && node.extensions > 0 && value > node.gamma + s::kSurpriseMargin) {
          depth = node.depth;
        }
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
