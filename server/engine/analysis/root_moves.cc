#include "engine/analysis/root_moves.h"

#include <algorithm>
#include <chrono>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>

namespace cutnode {
namespace {

constexpr std::chrono::milliseconds kProgressInterval{20};
// A search that has met its limit still takes so long to give each move a static estimate.
constexpr std::chrono::milliseconds kTimeToOpen{2};

// Values are for the side that makes the move.
struct RootMove {
  Bounds bounds() const { return solver == nullptr ? Bounds{} : ForMover(solver->bounds()); }
  template <class T>
  T ForMover(T value) const {  // Its own inverse.
    return other_side ? -value : value;
  }
  std::vector<Move> Then(std::vector<Move> rest) const {
    rest.insert(rest.begin(), move);
    return rest;
  }

  Move move = 0;
  bool kept = false;  // Wanted whatever its rank.
  std::unique_ptr<Position> child;
  bool other_side = false;
  std::unique_ptr<Solver> solver;  // Null if a limit was met first.
  bool outranked = false;          // Then its last depth gave only an upper bound.
  // From the last depth that all open moves have reached.
  double estimate = 0;
  std::vector<Move> line{move};
};

class RootMoves final : public Roots {
 public:
  RootMoves(const Position& position, const Job& job, Owner& owner, const MultiPv& multi_pv,
            const OnRanking& on_progress)
      : owner_(owner),
        on_progress_(on_progress),
        wanted_(std::min(multi_pv.wanted, multi_pv.moves.size())),
        seeks_mate_(job.mate_limit),
        // A mate limit closes moves as a window does, but leaves them their estimates.
        window_(seeks_mate_ ? Window{MateIn(*job.mate_limit) - 1} : job.options.window) {
    moves_.reserve(multi_pv.moves.size());
    for (const Move move : multi_pv.moves) {
      moves_.push_back({.move = move, .kept = multi_pv.keeps_first && moves_.empty()});
      const bool late = !owner.worker().CheckIn() && Clock::now() > reported_ + kTimeToOpen;
      if (!late || moves_.size() == 1) Start(moves_.back(), position, job);
    }
    UpdateCut();
  }

  std::vector<Solver*> Open() override {
    std::vector<Solver*> open;
    for (const RootMove* move : OpenMoves()) open.push_back(move->solver.get());
    return open;
  }

  // Once enough moves have their estimates, the others need only be shown to be no better.
  void Deepen(int depth) override {
    std::vector<Value> best;  // The highest first.
    const std::vector<RootMove*> open = OpenMoves();
    for (RootMove* move : open) {
      if (!Narrow(*move)) continue;
      Window window;
      if (best.size() >= wanted_ && !move->kept) window.low = best[wanted_ - 1];
      move->solver->Deepen(depth, move->ForMover(window));
      UpdateCut();
      if (owner_.worker().cancelled()) return;
      const Value estimate = (move->bounds() * move->solver->root().scale)
                                 .Clamp(move->ForMover(move->solver->deepest().estimate));
      move->outranked = estimate <= window.low;
      best.insert(std::ranges::upper_bound(best, estimate, std::greater()), estimate);
    }
    for (RootMove* move : open) Publish(*move, move->solver->deepest());
    depth_ = depth + 1;
    ReportProgress();
  }

  void Solve(Solver& solver) override {
    const auto solver_of = [](const RootMove& move) { return move.solver.get(); };
    if (Narrow(*std::ranges::find(moves_, &solver, solver_of))) solver.Solve();
    UpdateCut();
  }

  // A selective pass sees further than deepening has.
  void EndTurn() override {
    const std::vector<RootMove*> open = OpenMoves();
    const auto passed = [](const RootMove* move) { return move->solver->last_pass().has_value(); };
    if (!std::ranges::all_of(open, passed)) return;
    for (RootMove* move : open) {
      Publish(*move, *move->solver->last_pass());
      move->outranked = false;
      depth_ = std::max(depth_, move->solver->last_pass()->depth + 1);
    }
  }

  Ranking Conclude() {
    // A move's slice may have ended in the middle of its line.
    for (RootMove* move : Listed()) {
      if (move->bounds().exact() && !owner_.halted()) move->solver->Solve();
    }
    Ranking ranking = Summary();
    StopReason& reason = ranking.overall.stop_reason;
    if (std::ranges::any_of(moves_,
                            [&](const RootMove& move) { return Doubt(move).has_value(); })) {
      reason = owner_.halted() ? owner_.stop_reason() : StopReason::kDepth;
    } else if (ranking.overall.bounds.exact()) {
      reason = StopReason::kSolved;
    } else {
      reason = seeks_mate_ ? StopReason::kNoMate : StopReason::kWindow;
    }
    return ranking;
  }

 private:
  void Start(RootMove& move, const Position& position, Job job) {
    move.child = position.After(move.move);
    move.other_side = move.child->Mover() != position.Mover();
    job.options.window = {};
    job.mate_limit.reset();
    if (std::optional<int>& depth = job.options.limits.depth) --*depth;
    if (move.other_side) job.ChangeSides();
    move.solver = move.child->NewSolver(job, owner_);
    Publish(move, move.solver->deepest());
    if (!on_progress_) return;
    move.solver->Watch([this] {
      if (Clock::now() - reported_ >= kProgressInterval) ReportProgress();
    });
  }

  static void Publish(RootMove& move, const Solver::Iteration& iteration) {
    move.estimate = static_cast<double>(move.ForMover(iteration.estimate)) /
                    static_cast<double>(move.solver->root().scale);
    move.line = move.Then(iteration.line);
  }

  // Outside this, a value of the move needs no more than a bound. Nothing if it is known to lie
  // there, or is exact.
  std::optional<Window> Doubt(const RootMove& move) const {
    const Window doubt{move.kept ? window_.low : std::max(window_.low, cut_), window_.high};
    const Bounds bounds = move.bounds();
    if (bounds.exact() || doubt.Excludes(bounds) || doubt.low >= doubt.high) return std::nullopt;
    return doubt;
  }

  // Gives the move's solver its window, and returns whether the move is still open.
  bool Narrow(RootMove& move) const {
    const std::optional<Window> doubt = Doubt(move);
    if (doubt) move.solver->SetWindow(move.ForMover(*doubt));
    return doubt.has_value();
  }

  void UpdateCut() {
    if (wanted_ == moves_.size()) return;
    std::vector<Value> lowers(moves_.size());
    std::ranges::transform(moves_, lowers.begin(), [](auto& move) { return move.bounds().lower; });
    const auto last_wanted = lowers.begin() + static_cast<ptrdiff_t>(wanted_) - 1;
    std::ranges::nth_element(lowers, last_wanted, std::greater());
    cut_ = *last_wanted;
  }

  // As for a position, a bound that has left the window stands for the value.
  double EstimateOf(const RootMove& move) const {
    const auto [lower, upper] = move.bounds();
    if (lower >= window_.high) return static_cast<double>(lower);
    if (upper <= window_.low && !seeks_mate_) return static_cast<double>(upper);
    return std::clamp(move.estimate, static_cast<double>(lower), static_cast<double>(upper));
  }

  // A move that is proven to attain an estimate goes before one that only seems to.
  auto MeritOf(const RootMove& move) const {
    const double estimate = EstimateOf(move);
    const bool attains = estimate == static_cast<double>(move.bounds().lower);
    return std::tuple(move.solver != nullptr, move.bounds().lower >= window_.high, estimate,
                      attains, attains || !move.outranked);
  }

  // The best first.
  std::vector<RootMove*> Ranked() {
    std::vector<RootMove*> ranked;
    for (RootMove& move : moves_) ranked.push_back(&move);
    std::ranges::stable_sort(ranked, std::greater(),
                             [&](RootMove* move) { return MeritOf(*move); });
    return ranked;
  }

  std::vector<RootMove*> OpenMoves() {
    std::vector<RootMove*> open = Ranked();
    std::erase_if(open, [&](RootMove* move) { return move->solver == nullptr || !Doubt(*move); });
    return open;
  }

  std::vector<RootMove*> Listed() {
    std::vector<RootMove*> listed;
    for (RootMove* move : Ranked()) {
      if (listed.size() < wanted_ || move->kept) listed.push_back(move);
    }
    return listed;
  }

  Findings<Move> Score(const RootMove& move) const {
    const Bounds bounds = move.bounds();
    const double estimate = EstimateOf(move);
    Findings<Move> score{.bounds = bounds,
                         .value = static_cast<Value>(estimate),
                         .estimate = estimate,
                         .depth = depth_,
                         .line = move.line};
    if (bounds.exact()) {
      score.line = move.Then(move.solver->exact_line());
      score.depth = static_cast<int>(score.line.size());
    } else if (window_.Excludes(bounds)) {
      score.stop_reason = StopReason::kWindow;
    }
    return score;
  }

  Ranking Summary() {
    Ranking ranking;
    for (const RootMove* move : Listed()) ranking.moves.push_back(Score(*move));
    Findings<Move>& overall = ranking.overall = ranking.moves.front();
    for (const RootMove& move : moves_) {
      overall.bounds.lower = std::max(overall.bounds.lower, move.bounds().lower);
      overall.bounds.upper = std::max(overall.bounds.upper, move.bounds().upper);
    }
    overall.stop_reason = StopReason::kRunning;
    if (!overall.bounds.exact()) overall.depth = depth_;
    owner_.WriteCosts(overall);
    return ranking;
  }

  void ReportProgress() {
    if (!on_progress_) return;
    on_progress_(Summary());
    reported_ = Clock::now();
  }

  Owner& owner_;
  const OnRanking& on_progress_;
  const size_t wanted_;
  const bool seeks_mate_;
  const Window window_;
  std::vector<RootMove> moves_;
  Value cut_ = -kInfinity;  // As many moves as are wanted are proven to reach this.
  int depth_ = 1;           // That every open move has reached, counting the move itself.
  Clock::time_point reported_ = Clock::now();
};

}  // namespace

Ranking RankMoves(const Position& position, const Job& job, Owner& owner, const MultiPv& multi_pv,
                  const OnRanking& on_progress, bool watched) {
  RootMoves moves(position, job, owner, multi_pv, on_progress);
  const std::optional<int> depth = job.options.limits.depth;
  DeepenAndSolve(moves, owner, depth ? std::optional(*depth - 1) : std::nullopt, watched);
  return moves.Conclude();
}

}  // namespace cutnode
