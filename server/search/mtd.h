// The MTD drivers: a sequence of null-window probes that closes in on the value.
#pragma once

#include <optional>
#include <vector>

#include "search/algorithm.h"
#include "search/gamma_schedule.h"
#include "search/mt.h"

namespace cutnode {

// The part that is the same for every game.
class MtdLoop : public Algorithm {
 public:
  bool resumes() const final { return true; }
  void Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) override;

 protected:
  // `scouts` serve the exact bracket; see GammaSchedule.
  MtdLoop(Driver driver, int parallel_probes, std::vector<Value> scouts)
      : driver_(driver),
        parallel_probes_(parallel_probes),
        exact_schedule_(driver, std::move(scouts)) {}

  // The MTD loop itself.
  void Drive(Worker& worker, Bracket& bracket, GammaSchedule& schedule, OnProbe on_probe) const;
  // Thread-safe. The depth may be kToTheEnd.
  virtual RootAnswer TestRoot(Worker& worker, Test test, std::optional<Move> first) const = 0;

 private:
  struct Probed {
    ProbeRecord record;
    Move move;
  };

  std::optional<Probed> ProbeOne(Worker& worker, const Bracket& bracket, Value gamma) const;
  std::vector<std::optional<Probed>> ProbeSeveral(Worker& worker, const Bracket& bracket,
                                                  const std::vector<Value>& gammas) const;

  Driver driver_;
  int parallel_probes_;
  GammaSchedule exact_schedule_;  // Kept, since an exact solve may be taken up again.
};

// `Limited` is the probe for brackets with a horizon.
template <Game G, class Limited = Mt<G, Reach::kHorizon>>
class Mtd : public MtdLoop {
 public:
  using State = typename G::State;

  // `game` must outlive this.
  Mtd(const G& game, const State& root, Driver driver, const SearchOptions& options,
      Table::View table, SplitRule split_rule)
      : MtdLoop(
            driver, options.parallel_probes,
            driver == Driver::kMtdf && !options.guess ? Scouts(game, root) : std::vector<Value>()),
        game_(game),
        root_(root),
        exact_(game, table, split_rule, options.book),
        limited_(game, table, split_rule) {}

  int selective_passes() const override {
    if constexpr (HasProbCut<G>) return game_.SelectivePasses(root_);
    return 0;
  }

  // Each node of the line has the root's value, so a probe at that value names its move. The
  // table usually answers at once; what it has lost is searched again.
  std::vector<Move> Line(Worker& worker, const Bracket& bracket) override {
    if constexpr (requires { &Limited::Line; }) {
      if (bracket.depth != kToTheEnd) return limited_.Line(worker, root_, bracket.move);
    }
    std::vector<Move> line = {bracket.move};
    State state = game_.Play(root_, bracket.move);
    const bool limited = bracket.depth != kToTheEnd;
    while (std::ssize(line) != bracket.depth && line.size() < bracket.max_line &&
           !std::ranges::empty(game_.LegalMoves(state))) {
      const bool same_side = game_.Mover(state) == game_.Mover(root_);
      const Value value = same_side ? bracket.bounds.lower : -bracket.bounds.lower;
      const int depth = limited ? bracket.depth - static_cast<int>(line.size()) : kToTheEnd;
      const RootAnswer answer = TestAt(worker, state, {value, depth, NodeType::kCut}, std::nullopt);
      if (answer.value < value) break;
      line.push_back(answer.move);
      state = game_.Play(state, answer.move);
    }
    return line;
  }

 private:
  // Where values are speeds, a test far from 0 is shallow. A few such tests cost next to nothing
  // beside a deep one, and find a quick win without a search for slow ones.
  static std::vector<Value> Scouts(const G& game, const State& root) {
    std::vector<Value> scouts;
    if constexpr (ScoresBySpeed<G>) {
      if (game.Outcome(root)) return scouts;
      const Bounds bounds = game.StaticBounds(root);
      int height = kFirstScoutHeight;
      for (Value gamma = bounds.upper; gamma > 1; --gamma) {
        if (game.ProbeHeight(root, gamma) < height) continue;
        if (height > kMaxScoutShare * game.Height(root)) break;
        scouts.insert(scouts.end(), {gamma, 1 - gamma});
        height += kScoutHeightStep;
      }
    }
    return scouts;
  }
  // A lower test is next to free, and one of over half the game's height no longer cheap. What the
  // scouts cost and save is under "Drivers" in docs/performance.md.
  static constexpr int kFirstScoutHeight = 7;
  static constexpr int kScoutHeightStep = 4;
  static constexpr double kMaxScoutShare = 0.5;

  RootAnswer TestRoot(Worker& worker, Test test, std::optional<Move> first) const override {
    return TestAt(worker, root_, test, first);
  }

  RootAnswer TestAt(Worker& worker, const State& state, Test test,
                    std::optional<Move> first) const {
    if (test.depth != kToTheEnd) return limited_.TestRoot(worker, state, test, first);
    test.depth = 0;
    return exact_.TestRoot(worker, state, test, first);
  }

  const G& game_;
  State root_;
  ExactProbe<G> exact_;
  Limited limited_;
};

}  // namespace cutnode
