#include "search/planner.h"

#include <algorithm>
#include <chrono>
#include <limits>

namespace cutnode {
namespace {

// How the nodes that a solve is expected to take compare with the nodes at hand.
struct Prospect {
  double max_ratio;
  double of_limits;      // The solve's share of the limits.
  double per_deepening;  // In a watched search, its nodes for each node of deepening.
  uint64_t first_polls;  // In a watched search, its head start.
};

constexpr uint64_t kFirstPolls = 256;        // About a millisecond.
constexpr uint64_t kUnnoticedPolls = 16384;  // Too short for a person to wait for an estimate.
constexpr double kSolvingPerDeepening = 64;  // So deepening adds under 2% to a solve.

// Predictions are often off by a factor of ten, so even a distant solve gets a little.
constexpr Prospect kWithinReach{4, 0.75, kSolvingPerDeepening, kUnnoticedPolls};
constexpr Prospect kFarOff{64, 0.2, 4, kUnnoticedPolls};
constexpr Prospect kOutOfReach{std::numeric_limits<double>::infinity(), 0.0625, 0.6, kFirstPolls};

// With no prediction, a solve is within reach once deepening has come this part of the way.
constexpr double kReachedShare = 0.25;
// A solve that has taken this many times its prediction is taken to be far off after all.
constexpr double kOverdue = 16;

constexpr uint64_t kEndless = Allowance{}.nodes;

class Planner {
 public:
  Planner(Roots& roots, Owner& owner, bool watched)
      : roots_(roots), owner_(owner), limits_(owner.limits()), watched_(watched) {}

  void Run(std::optional<int> last_depth) {
    uint64_t deepened = 0;
    for (int depth = 0; Refresh();) {
      if (std::ranges::all_of(open_, &Solver::end_in_sight)) return SolveToTheEnd();
      const bool solve_waits = TakeTurnSolving();
      if (!Refresh() || depth == last_depth) return;
      if (std::ranges::all_of(open_, &Solver::end_in_sight)) continue;
      // A depth that a promising solve waits for may at most double the nodes of deepening.
      const uint64_t slice = std::max(deepened, owner_.NodesIn(kFirstPolls)) / owner_.threads();
      const uint64_t before = nodes();
      const bool complete = owner_.worker().Attempt({.nodes = solve_waits ? slice : kEndless},
                                                    [&] { roots_.Deepen(depth + 1); });
      depth += static_cast<int>(complete);
      deepened += nodes() - before;
    }
  }

 private:
  // Returns whether there is work left.
  bool Refresh() {
    open_ = roots_.Open();
    return !open_.empty() && !owner_.halted();
  }

  // Each root gets an equal part of what is left, and then what the quicker ones have left over.
  void SolveToTheEnd() {
    for (size_t before = SIZE_MAX; open_.size() < before;) {
      before = open_.size();
      for (size_t left = before; Solver * solver : open_) {
        const Allowance part = PartOfLimits(1, left);
        Solve(*solver, --left == 0 ? Allowance{} : part);
      }
      roots_.EndTurn();
      if (!Refresh()) return;
    }
  }

  // Gives each root the nodes that are due to it. Returns whether one has most of the work to come.
  bool TakeTurnSolving() {
    const SolvingShare usual = UsualShare();
    bool waits = false;
    for (size_t left = open_.size(); Solver * solver : open_) {
      const SolvingShare share =
          solver->share().value_or(solver->may_solve() ? usual : SolvingShare{});
      Allowance part = PartOfLimits(share.of_limits, left--);
      if (share.first_nodes != kEndless) {
        const uint64_t due = share.first_nodes / open_.size() +
                             static_cast<uint64_t>(share.per_deepening *
                                                   static_cast<double>(solver->deepening_nodes()));
        waits |= part.nodes > 0 && share.per_deepening > 1;
        part.nodes =
            std::min(part.nodes, Remainder(due, solver->solving_nodes()) / owner_.threads());
      }
      Solve(*solver, part);
    }
    roots_.EndTurn();
    return waits;
  }

  void Solve(Solver& solver, Allowance allowance) {
    if (allowance.nodes == 0 || owner_.halted()) return;
    owner_.worker().Attempt(allowance, [&] { roots_.Solve(solver); });
  }

  SolvingShare UsualShare() {
    // An algorithm that cannot go on where it was stopped gets one long try.
    if (!open_.front()->resumes()) return {kEndless, 0, kWithinReach.of_limits};
    const double of_limits = ProspectWith(NodesInLimits()).of_limits;
    // Nobody gains from an estimate if only the exact value can end the search.
    const bool only_exact = !watched_ && !limits_.deadline && !limits_.nodes && open_.size() == 1;
    if (only_exact) return {kEndless, 0, of_limits};
    if (!watched_) return {owner_.NodesIn(kFirstPolls), kSolvingPerDeepening, of_limits};
    const uint64_t unnoticed = owner_.NodesIn(kUnnoticedPolls) * owner_.threads();
    const Prospect now = ProspectWith(static_cast<double>(std::max(nodes(), unnoticed)));
    return {owner_.NodesIn(now.first_polls), now.per_deepening, of_limits};
  }

  Prospect ProspectWith(double nodes) const {
    double expected = 0;
    uint64_t solved = 0;
    for (const Solver* solver : open_) {
      const RootFacts& root = solver->root();
      solved += solver->solving_nodes();
      if (!root.evaluates) return kWithinReach;  // Deepening has nothing to offer.
      if (root.nodes_to_solve) {
        expected += *root.nodes_to_solve;
      } else if (solver->deepest().depth < kReachedShare * root.length) {
        return kFarOff;
      }
    }
    const auto spent = static_cast<double>(solved);
    if (expected > 0 && spent > kOverdue * expected) expected = 2 * kWithinReach.max_ratio * spent;
    if (expected <= kWithinReach.max_ratio * nodes) return kWithinReach;
    return expected <= kFarOff.max_ratio * nodes ? kFarOff : kOutOfReach;
  }

  // At the speed so far, or at first at the speed that the poll interval stands for.
  double NodesInLimits() {
    using Seconds = std::chrono::duration<double>;
    constexpr double kPollsPerSecond = 200'000;
    double most = static_cast<double>(limits_.nodes.value_or(kEndless));
    if (!limits_.deadline) return most;
    const double speed =
        nodes() < owner_.NodesIn(kUnnoticedPolls / 16)
            ? kPollsPerSecond * static_cast<double>(owner_.NodesIn(owner_.threads()))
            : static_cast<double>(nodes()) / Seconds(Clock::now() - start_).count();
    return std::min(most, speed * Seconds(*limits_.deadline - start_).count());
  }

  // The first of `parts` equal parts of what is left of that share of the limits.
  Allowance PartOfLimits(double share, size_t parts) {
    Allowance part;
    if (limits_.nodes) {
      const double due = share * static_cast<double>(Remainder(*limits_.nodes, start_nodes_));
      if (due < static_cast<double>(kEndless)) {
        part.nodes = Remainder(static_cast<uint64_t>(due), nodes()) / parts / owner_.threads();
      }
    }
    if (limits_.deadline) {
      const Clock::time_point now = Clock::now();
      const auto left = share * (*limits_.deadline - start_) - (now - start_);
      if (left.count() <= 0) return {.nodes = 0};
      // Rounding could carry a distant time past the deadline, and past the clock's range.
      part.until = now + std::min(std::chrono::duration_cast<Clock::duration>(left / parts),
                                  *limits_.deadline - now);
    }
    return part;
  }

  static uint64_t Remainder(uint64_t whole, uint64_t used) { return whole - std::min(whole, used); }
  uint64_t nodes() { return owner_.nodes() - start_nodes_; }

  Roots& roots_;
  Owner& owner_;
  const Limits& limits_;
  const bool watched_;
  const Clock::time_point start_ = Clock::now();
  const uint64_t start_nodes_ = owner_.nodes();
  std::vector<Solver*> open_;
};

class OneRoot final : public Roots {
 public:
  explicit OneRoot(Solver& solver) : solver_(solver) {}

  std::vector<Solver*> Open() override {
    return solver_.settled() ? std::vector<Solver*>() : std::vector{&solver_};
  }
  void Deepen(int depth) override { solver_.Deepen(depth); }
  void Solve(Solver& solver) override { solver.Solve(); }
  void EndTurn() override {}

 private:
  Solver& solver_;
};

}  // namespace

void DeepenAndSolve(Roots& roots, Owner& owner, std::optional<int> last_depth, bool watched) {
  Planner(roots, owner, watched).Run(last_depth);
}

Findings<Move> SearchRoot(Solver&& solver, Owner& owner, const OnProgress& on_progress) {
  if (on_progress) solver.Watch([&] { on_progress(solver.Progress()); });
  OneRoot root(solver);
  DeepenAndSolve(root, owner, owner.limits().depth, on_progress != nullptr);
  if (solver.settled()) solver.Solve();  // A slice may have ended in the middle of the line.
  return std::move(solver).Conclude();
}

}  // namespace cutnode
