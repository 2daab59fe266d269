// The exact probe of a game that ends in mate. It leaves no move out, and its answers are proven.
//
// A test with gamma above 0 asks whether the side to move mates by some ply, and one with gamma at
// or below 0 whether it escapes mate that long. So one side attacks throughout, and the answer 0
// says only that it never mates. Any number of workers may be inside a probe.
//
// A test with a pass is the exception: its attacker tries only forcing lines. A mate that it finds
// is proven like any other, but its failure proves nothing, and is stored apart.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <ranges>

#include "search/mt.h"
#include "search/selective/mate_table.h"
#include "search/selective/move_picker.h"

namespace cutnode {

template <Tactical G>
class MateProbe {
 public:
  using State = typename G::State;

  MateProbe(const G& game, Table::View table, SplitRule split_rule, const Book* /*none*/)
      : game_(game),
        attacks_(table, game.Identity(), MateTable::Use::kAttack),
        defences_(table, game.Identity(), MateTable::Use::kDefence),
        forcing_(table, game.Identity(), MateTable::Use::kForcing),
        estimates_(game, table),
        split_rule_(split_rule) {}

  // Tests an unfinished game, and names the move that passes. `first` is tried first. If gamma
  // sets no last ply, ever later ones are tried, and past kMaxMatePlies the answer is kStopped.
  RootAnswer TestRoot(Worker& worker, const State& state, Test test,
                      std::optional<Move> first) const {
    const Value sign = test.gamma > 0 ? 1 : -1;
    const Value wanted = std::max(test.gamma, 1 - test.gamma);
    int last_ply = PlyOfMate(wanted) <= kMaxMatePlies ? PlyOfMate(wanted) : game_.Ply(state) + 1;
    for (; last_ply <= kMaxMatePlies && worker.Visit(); ++last_ply) {
      const Node root{state, sign > 0 ? MateAt(last_ply) : 1 - MateAt(last_ply), test.type,
                      G::kMoveClasses, test.pass > 0 ? test.pass - 1 : kFullWidth};
      const RootAnswer answer = SearchRoot(worker, root, first);
      const Value attackers = sign * answer.value;
      if (answer.value == kStopped || attackers >= MateAt(last_ply) || attackers < wanted) {
        return answer;
      }
    }
    return {kStopped, 0};
  }

 private:
  using Moves = typename MovePicker<G>::Moves;

  static constexpr int kFullWidth = std::numeric_limits<int>::max();

  // From this height a subtree repays a look at every defence. The ranks are in the units of the
  // game's Initiative, and were fitted with it.
  static constexpr int kMinRankedHeight = 8;
  static constexpr int kGainRank = 3;
  static constexpr int kKillerRank = 1600;
  static constexpr int kMeritPerRank = 12;
  static constexpr int kHeldRank = 1000;  // Against a mate that is one move sooner.

  struct Node {
    const State& state;
    Value gamma;
    NodeType type;
    size_t last = G::kMoveClasses;  // The class of the move that led here.
    // On forcing lines, the logarithm of the proof number that the attacker can still afford.
    int budget = kFullWidth;

    bool attacks() const { return gamma > 0; }
  };

  // The plies that are left for the mate.
  int HeightOf(const Node& node) const {
    return PlyOfMate(std::max(node.gamma, 1 - node.gamma)) - game_.Ply(node.state);
  }

  RootAnswer SearchRoot(Worker& worker, const Node& root, std::optional<Move> first) const {
    if (const Bounds bounds = game_.StaticBounds(root.state); bounds.Decides(root.gamma)) {
      return {Leaf(worker, bounds.Answer(root.gamma)), game_.LegalMoves(root.state)[0]};
    }
    if (!first) first = LookUp(worker, root, KeyWithin(game_, root.state, HeightOf(root))).move;
    return Search(worker, root, first, /*least_height=*/1);
  }

  Value Visit(Worker& worker, Node node) const {
    if (!worker.Visit()) return kStopped;
    if (game_.Drawn(node.state)) return Leaf(worker, 0);
    const int ply = game_.Ply(node.state);
    const int height = HeightOf(node);
    if (node.attacks()) {
      const Value most = game_.StaticBounds(node.state).upper;
      if (most < node.gamma) return Leaf(worker, most);
      if (height < 3) return MateAtOnce(worker, node.state).value;
    }
    if (height <= 4 && node.attacks()) node.budget = kFullWidth;  // It is no dearer.

    const Key key = KeyWithin(game_, node.state, height);
    const Known known = LookUp(worker, node, key);
    if (known.bounds.Decides(node.gamma)) return known.bounds.Answer(node.gamma);
    const bool forcing = node.budget != kFullWidth;
    if (forcing && node.attacks()) {
      const MateTable::Hit tried = forcing_.LookUp(key, ply, worker.counters());
      if (tried.depth >= node.budget && tried.bounds.upper < node.gamma) return node.gamma - 1;
    }
    const uint64_t start = worker.counters().nodes;
    const int least_height = std::max(PlyOfMate(std::min(known.bounds.upper, kMate)) - ply, 1);
    const auto [value, move] = Search(worker, node, known.move, least_height);
    if (value == kStopped) return kStopped;
    const Known learned = Known::From(node.gamma, {value, move});
    const uint64_t work = worker.counters().nodes - start;
    if (!forcing || node.attacks() == (value >= node.gamma)) {
      TableOf(node).Store(key, ply, 0, learned, work, worker.counters());
    } else if (node.attacks()) {
      forcing_.Store(key, ply, node.budget, learned, work, worker.counters());
    } else {  // The move is worth trying first at full width too.
      defences_.Store(key, ply, 0, {.move = move}, work, worker.counters());
    }
    return value;
  }

  // Internal iterative deepening. A wrong move costs a full-width search, so an attacker who has no
  // advice looks for the quicker mates first, from `least_height` on.
  RootAnswer Search(Worker& worker, const Node& node, std::optional<Move> first,
                    int least_height) const {
    if (!node.attacks()) return SearchMoves(worker, node, first);
    const int ply = game_.Ply(node.state);
    if (least_height == 1) {
      const RootAnswer answer = MateAtOnce(worker, node.state);
      if (answer.value == MateAt(ply + 1) || answer.value < node.gamma) return answer;
    }
    if (node.budget != kFullWidth) return SearchForcingMoves(worker, node);
    if (!first) first = Advice(worker, node);
    for (int height = std::max(least_height, 3); !first && height + 2 <= HeightOf(node);
         height += 2) {
      const Node sooner{node.state, MateAt(ply + height), NodeType::kAll, node.last};
      const RootAnswer answer = SearchMoves(worker, sooner, std::nullopt);
      if (answer.value >= sooner.gamma || answer.value < node.gamma) return answer;
    }
    return SearchMoves(worker, node, first);
  }

  RootAnswer MateAtOnce(Worker& worker, const State& state) const {
    const std::optional<Move> mate = game_.MateInOne(state);
    return {Leaf(worker, MateAt(game_.Ply(state) + (mate ? 1 : 3))), mate.value_or(0)};
  }

  // The attacker has no mate in one, and no draw by rule can come before a mate in two.
  RootAnswer MateInTwo(Worker& worker, const State& state, const Moves& moves) const {
    const int ply = game_.Ply(state);
    Move parry = history_.Killers(ply + 1)[0];
    for (const Move move : moves) {
      if (!worker.Visit()) return {kStopped, 0};
      if (game_.CountParries(state, move, 1, parry) == 0)
        return {Leaf(worker, MateAt(ply + 3)), move};
    }
    history_.AddKiller(ply + 1, parry);
    return {Leaf(worker, MateAt(ply + 5)), 0};
  }

  // Depth-first search under a bound on the proof number, which is estimated as the product of the
  // defender's choices along the line. The moves that leave the fewest go first.
  RootAnswer SearchForcingMoves(Worker& worker, const Node& node) const {
    std::array<std::pair<int, Move>, Moves::kCapacity> affordable;
    size_t count = 0;
    const int too_many = (1 << std::min(node.budget / 2 + 1, 8)) + 1;
    Move parry = 0;
    for (const Move move : game_.LegalMoves(node.state)) {
      if (!worker.Visit()) return {kStopped, 0};
      const int parries = game_.CountParries(node.state, move, too_many, parry);
      if (parries < too_many && CostOf(parries) <= node.budget)
        affordable[count++] = {parries, move};
    }
    std::sort(affordable.begin(), affordable.begin() + count);
    for (size_t turn = 0; turn < count; ++turn) {
      const auto [parries, move] = affordable[turn];
      const Value value = Negated(
          Visit(worker, {game_.Play(node.state, move), OpponentsGamma(node.gamma), NodeType::kAll,
                         game_.MoveClass(node.state, move), node.budget - CostOf(parries)}));
      if (value == kStopped || value >= node.gamma) return {value, move};
    }
    return {node.gamma - 1, 0};
  }

  // Twice the logarithm, and a little for the move itself.
  static int CostOf(int parries) {
    return std::bit_width(static_cast<unsigned>(parries * parries));
  }

  RootAnswer SearchMoves(Worker& worker, const Node& node, std::optional<Move> first) const {
    const State& state = node.state;
    const auto moves = game_.LegalMoves(state);
    if (std::ranges::empty(moves)) return {node.attacks() ? 0 : *game_.Outcome(state), 0};
    if (node.attacks() && HeightOf(node) <= 4 && game_.Repeated(state) == 0 &&
        game_.PliesToDraw(state) > 4) {
      return MateInTwo(worker, state, moves);
    }
    MovePicker<G> picker(game_, state, history_, {node.last}, moves, first, {},
                         MovePicker<G>::Checks::kFirst);
    if (!node.attacks() && node.budget == kFullWidth && HeightOf(node) >= kMinRankedHeight) {
      if (const std::optional<RootAnswer> known = RankDefences(worker, node, picker)) return *known;
    }
    const auto search = [&](Worker* searcher, size_t turn) {
      const Move move = picker.move(turn);
      return Negated(Visit(*searcher, {game_.Play(state, move), OpponentsGamma(node.gamma),
                                       Opposite(Retyped(node.type, turn)),
                                       game_.MoveClass(state, move), node.budget}));
    };
    const Parent parent{.children = picker.size(),
                        .gamma = node.gamma,
                        .type = node.type,
                        .height = HeightOf(node),
                        .tall = game_.Ply(state) == 0};
    const Choice best = SearchBrothers(worker, split_rule_, parent, search, [&] { picker.Sort(); });
    if (best.value >= node.gamma) picker.Reward(best.index, HeightOf(node));
    return {best.value, picker.move(best.index)};
  }

  // Nearly every defence holds, so the best is the one that is the cheapest to show. The enhanced
  // transposition cut-off may find one that costs nothing.
  std::optional<RootAnswer> RankDefences(Worker& worker, const Node& node,
                                         MovePicker<G>& picker) const {
    const State& state = node.state;
    const int ply = game_.Ply(state);
    std::array<Key, Moves::kCapacity> keys;
    std::array<int, Moves::kCapacity> ranks;
    for (size_t turn = 0; turn < picker.size(); ++turn) {
      const Move move = picker.move(turn);
      const State child = game_.Play(state, move);
      keys[turn] = KeyWithin(game_, child, HeightOf(node) - 1);
      attacks_.Prefetch(keys[turn]);
      ranks[turn] = kGainRank * static_cast<int>(game_.Gain(state, move)) -
                    game_.Initiative(child) + (move == history_.Killers(ply)[0] ? kKillerRank : 0) +
                    history_.Merit({node.last}, game_.MoveClass(state, move)) / kMeritPerRank;
    }
    for (size_t turn = 0; turn < picker.size(); ++turn) {
      const Value lower = -attacks_.LookUp(keys[turn], ply + 1, worker.counters()).bounds.upper;
      if (lower >= node.gamma) return RootAnswer{lower, picker.move(turn)};
      if (lower + 2 >= node.gamma) ranks[turn] += kHeldRank;
    }
    picker.SortBy([&](size_t turn) { return ranks[turn]; });
    return std::nullopt;
  }

  const MateTable& TableOf(const Node& node) const { return node.attacks() ? attacks_ : defences_; }

  // "No mate" holds for every history: earlier positions can only add draws by repetition, which
  // never help the attacker. So also look under the key that has no history.
  Known LookUp(Worker& worker, const Node& node, Key key) const {
    const int ply = game_.Ply(node.state);
    Known known = TableOf(node).LookUp(key, ply, worker.counters());
    if (PastWithin(game_, node.state, HeightOf(node)) != 0) {
      const Bounds bounds =
          TableOf(node).LookUp(game_.BoardKey(node.state), ply, worker.counters()).bounds;
      known.bounds = known.bounds & (node.attacks() ? Bounds{.upper = bounds.upper}
                                                    : Bounds{.lower = bounds.lower});
    }
    return known;
  }

  // The move that the selective search believes to pass the test. It is only tried first.
  std::optional<Move> Advice(Worker& worker, const Node& node) const {
    const Known believed = estimates_.LookUp(node.state, worker.counters());
    return believed.bounds.lower >= node.gamma ? believed.move : std::nullopt;
  }

  const G& game_;
  MateTable attacks_;
  MateTable defences_;
  MateTable forcing_;
  EstimateTable<G> estimates_;
  SplitRule split_rule_;
  mutable History history_{1 << 15};
};

template <Tactical G>
struct ExactProbeOf<G> : std::type_identity<MateProbe<G>> {};

}  // namespace cutnode
