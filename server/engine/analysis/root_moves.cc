#include "engine/analysis/root_moves.h"

#include <algorithm>
#include <chrono>
#include <memory>
#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

#include "search/selective/history.h"

namespace cutnode {
namespace {

constexpr std::chrono::milliseconds kProgressInterval{20};
// A search that has met its limit may take this much longer, to give each move a static estimate.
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
        max_line_(job.options.max_line),
        max_move_line_(std::min(max_line_, multi_pv.max_line)),
        has_winner_(position.has_winner()),
        seeks_mate_(job.mate_limit),
        // A mate limit closes moves as a window does, but leaves them their estimates.
        window_(seeks_mate_ ? Window{MateIn(*job.mate_limit) - 1} : job.options.window),
        experience_(job.experience || !position.ends_in_mate() ? job.experience
                                                               : std::make_shared<Experience>()) {
    moves_.reserve(multi_pv.moves.size());
    for (const Move move : multi_pv.moves) {
      moves_.push_back({.move = move, .kept = multi_pv.keeps_first && moves_.empty()});
      // A static estimate counts as no node, unless each node is slow enough to poll at.
      const bool spent = position.PollInterval() == 1 &&
                         moves_.size() > job.options.limits.nodes.value_or(UINT64_MAX);
      if (spent) owner.worker().Halt(StopReason::kNodes);
      const bool late =
          spent || (!owner.worker().CheckIn() && Clock::now() > reported_ + kTimeToOpen);
      if (!late || moves_.size() == 1) Start(moves_.back(), position, job);
    }
    UpdateBar();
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
      if (!SetWindowOf(*move)) continue;
      Window window;
      if (best.size() >= wanted_ && !move->kept) window.low = best[wanted_ - 1];
      move->solver->Deepen(depth, move->ForMover(window));
      UpdateBar();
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
    if (SetWindowOf(*std::ranges::find(moves_, &solver, solver_of))) solver.Solve();
    UpdateBar();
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
    // A value from a book has no line yet, and a slice may have ended in the middle of one.
    for (size_t max_line = max_line_; RootMove * move : Listed()) {
      if (move->bounds().exact() && max_line > 1 && !owner_.halted()) {
        move->solver->SetMaxLine(max_line - 1);
        move->solver->Solve();
      }
      max_line = max_move_line_;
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
    job.options.max_line = max_move_line_ - 1;
    job.mate_limit.reset();
    job.only_mates_count = seeks_mate_;
    job.experience = experience_;
    if (std::optional<int>& depth = job.options.limits.depth) {
      // A depth that reaches the end of the game still does after a pass.
      depth = std::max(*depth - 1, *depth >= position.Length() ? move.child->Length() : 0);
    }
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

  // Outside this, a value of the move needs no more than a bound. Returns nullopt if the value is
  // known to lie there, or is exact.
  std::optional<Window> Doubt(const RootMove& move) const {
    const Window doubt{move.kept ? window_.low : std::max(window_.low, bar_), window_.high};
    const Bounds bounds = move.bounds();
    if (bounds.exact() || doubt.Excludes(bounds) || doubt.low >= doubt.high) return std::nullopt;
    return doubt;
  }

  // Gives the move's solver its window, and returns whether the move is still open.
  bool SetWindowOf(RootMove& move) const {
    const std::optional<Window> doubt = Doubt(move);
    if (doubt) move.solver->SetWindow(move.ForMover(*doubt));
    return doubt.has_value();
  }

  void UpdateBar() {
    if (wanted_ == moves_.size()) return;
    std::vector<Value> lowers(moves_.size());
    std::ranges::transform(moves_, lowers.begin(), [](auto& move) { return move.bounds().lower; });
    const auto last_wanted = lowers.begin() + static_cast<ptrdiff_t>(wanted_) - 1;
    std::ranges::nth_element(lowers, last_wanted, std::greater());
    bar_ = *last_wanted;
  }

  // As for a position, a bound that has left the window stands for the value.
  double EstimateOf(const RootMove& move) const {
    const auto [lower, upper] = move.bounds();
    if (lower >= window_.high) return static_cast<double>(lower);
    if (upper <= window_.low && !seeks_mate_) return static_cast<double>(upper);
    return std::clamp(move.estimate, static_cast<double>(lower), static_cast<double>(upper));
  }

  // Proven wins go first, by what is proven, however well an open move seems to do. Of moves that
  // seem alike, one that is proven to attain its estimate goes first.
  auto MeritOf(const RootMove& move) const {
    const Value lower = move.bounds().lower;
    const double estimate = EstimateOf(move);
    const bool attains = estimate == static_cast<double>(lower);
    return std::tuple(move.solver != nullptr, lower >= window_.high,
                      has_winner_ ? std::max<Value>(lower, 0) : 0, estimate, attains,
                      attains || !move.outranked);
  }

  // The best first, and ties in the order given.
  std::vector<RootMove*> Ranked() {
    std::vector<RootMove*> ranked(moves_.size());
    std::iota(ranked.begin(), ranked.end(), moves_.data());
    std::ranges::sort(ranked, std::greater(), [&](RootMove* move) {
      return std::pair(MeritOf(*move), moves_.data() - move);
    });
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

  Findings<Move> Score(const RootMove& move, size_t max_line) const {
    const Bounds bounds = move.bounds();
    const double estimate = EstimateOf(move);
    Findings<Move> score{.bounds = bounds,
                         .value = static_cast<Value>(estimate),
                         .estimate = estimate,
                         .depth = move.solver != nullptr ? depth_ : 0,
                         .line = move.line};
    if (bounds.exact()) {
      score.line = move.Then(move.solver->exact_line());
      score.from_book = move.solver->root().book.exact();
    } else if (window_.Excludes(bounds)) {
      score.stop_reason = StopReason::kWindow;
    }
    score.line.resize(std::min(score.line.size(), max_line));
    if (bounds.exact()) score.depth = static_cast<int>(score.line.size());
    return score;
  }

  Ranking Summary() {
    Ranking ranking;
    const std::vector<RootMove*> listed = Listed();
    for (const RootMove* move : listed) ranking.moves.push_back(Score(*move, max_move_line_));
    Findings<Move>& overall = ranking.overall = Score(*listed.front(), max_line_);
    for (const RootMove& move : moves_) {
      overall.bounds.lower = std::max(overall.bounds.lower, move.bounds().lower);
      overall.bounds.upper = std::max(overall.bounds.upper, move.bounds().upper);
    }
    overall.stop_reason = StopReason::kRunning;
    if (!overall.bounds.exact()) overall.depth = depth_;
    overall.from_book =
        overall.bounds.exact() && std::ranges::any_of(ranking.moves, &Findings<Move>::from_book);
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
  const size_t max_line_;
  const size_t max_move_line_;
  const bool has_winner_;
  const bool seeks_mate_;
  const Window window_;
  const std::shared_ptr<Experience> experience_;
  std::vector<RootMove> moves_;
  Value bar_ = -kInfinity;  // A move must beat this to be listed: enough others reach it.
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
