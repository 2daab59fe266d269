#include "search/solver.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace cutnode {
namespace {

// Under a time or node limit, attempts at an exact solve alternate with short spells of
// deepening, so that a limit that is never met costs little and an early stop still finds a move.
constexpr uint64_t kFirstAttemptGrains = 256;
constexpr uint64_t kAttemptGrowth = 8;
constexpr uint64_t kSolvingPerDeepening = 64;

// The attempts get this share of the limits, and deepening gets the rest.
constexpr double kShareWithinReach = 0.75;
constexpr double kShareOutOfReach = 0.125;

constexpr uint64_t kGrainsBeforeEstimate = 16384;
constexpr uint64_t kEstimateGrains = 1024;

}  // namespace

Solver::Solver(Pool& pool, const RootFacts& root, const SearchOptions& options,
               const StopSignal& stop, const OnProgress& on_progress)
    : root_(root),
      options_(options),
      on_progress_(on_progress),
      team_(std::make_shared<Team>(pool, options, stop, root.grain)),
      worker_(*team_, 0, team_->offers(0)),
      proven_{.step = root.step,
              .bounds = root.bounds,
              .move = root.first_move,
              .guess = options.guess.value_or(root.estimate / root.scale),
              .window = options.window},
      estimate_(root.estimate) {}

Findings<Move> Solver::Run(Algorithm& algorithm) && {
  algorithm_ = &algorithm;
  const Limits& limits = options_.limits;
  if (root_.ply) {
    RunToMate();
  } else if (limits.depth && *limits.depth < root_.length) {
    if (options_.step) TakeStep(*options_.step, *limits.depth);
    Deepen(*limits.depth);
  } else if (options_.step) {
    Solve();
  } else if (limits.deadline || limits.nodes) {
    SolveOrDeepen();
  } else {
    if (on_progress_ && algorithm.resumes() && root_.evaluates) SolveOrEstimate();
    if (!solved_) Solve();
  }
  if (proven_.bounds.exact()) {
    line_ = solved_ ? algorithm.Line(worker_, proven_) : std::vector{proven_.move};
  }

  Findings<Move> findings = Summary();
  findings.stop_reason = FinalReason();
  findings.probes = std::move(probes_);
  return findings;
}

// Goes on as if the depth before had just been searched.
void Solver::TakeStep(const Step& step, int depth) {
  const auto scaled = [&](double value) -> Value {
    return std::llround(value * static_cast<double>(root_.scale));
  };
  depth_ = depth - 1;
  estimate_ = scaled(step.guess);
  if (step.first) line_ = {*step.first};
  estimate_window_ = {scaled(step.low), scaled(step.high)};
}

void Solver::SolveOrDeepen() {
  if (root_.states_reach()) Deepen(root_.reach_depth);
  if (!algorithm_->resumes() && !done()) Solve(ShareOfLimits(kShareWithinReach));
  for (uint64_t nodes = kFirstAttemptGrains * root_.grain; algorithm_->resumes() && !done();
       nodes *= kAttemptGrowth) {
    const bool within_reach = depth_ == 0 || depth_ >= root_.reach_depth;
    Allowance allowance = ShareOfLimits(within_reach ? kShareWithinReach : kShareOutOfReach);
    if (allowance.nodes == 0) break;
    allowance.nodes = std::min(allowance.nodes, nodes);
    Solve(allowance);
    if (rehearsed_ > 0) break;  // It saw further than deepening would.
    Deepen(root_.length, {.nodes = nodes / kSolvingPerDeepening});
  }
  if (rehearsed_ == 0) {
    Deepen(root_.length);
  } else if (!done()) {
    Solve();
  }
}

// Whoever watches a long solve, and may break it off, gets an estimate early on.
void Solver::SolveOrEstimate() {
  if (!root_.states_reach()) Solve({.nodes = kGrainsBeforeEstimate * root_.grain});
  if (done()) return;
  const int depth = root_.states_reach() ? root_.reach_depth : root_.solving_depth - 1;
  recording_ = false;
  worker_.Attempt({.nodes = kEstimateGrains * root_.grain}, [&] {
    while (depth_ < depth && DeepenOnce()) ReportProgress();
  });
  recording_ = true;
}

// What is left of that share of the limits; no nodes if it is spent.
Allowance Solver::ShareOfLimits(double share) {
  Allowance allowance;
  if (const auto& nodes = options_.limits.nodes) {
    const auto due = static_cast<uint64_t>(share * static_cast<double>(*nodes));
    allowance.nodes = (due - std::min(due, worker_.counters().nodes)) / team_->size();
  }
  if (const auto& deadline = options_.limits.deadline) {
    allowance.until =
        start_ + std::chrono::duration_cast<Clock::duration>(share * (*deadline - start_));
    if (Clock::now() >= allowance.until) allowance.nodes = 0;
  }
  return allowance;
}

void Solver::Solve(Allowance allowance) {
  worker_.Attempt(allowance, [&] {
    Rehearse();
    Narrow(proven_);
    solved_ = proven_.settled() && (algorithm_->resumes() || !worker_.scope().stopped());
  });
}

// Takes up the rehearsals where they were stopped. Their probes bound nothing, so none is listed.
void Solver::Rehearse() {
  while (rehearsed_ < algorithm_->rehearsals() && !proven_.settled()) {
    if (rehearsal_.rehearsal != rehearsed_ + 1) {
      rehearsal_ = proven_;
      rehearsal_.rehearsal = rehearsed_ + 1;
    }
    algorithm_->Narrow(worker_, rehearsal_, [](const ProbeRecord&) {});
    if (!rehearsal_.settled()) return;
    ++rehearsed_;
    const Value value = rehearsal_.answer();
    if (!options_.guess) proven_.guess = value;
    proven_.rehearsed = !options_.guess;
    proven_.first = rehearsal_.first;
    estimate_ = value * root_.scale;
    line_ = {rehearsal_.first.value_or(line_.empty() ? root_.first_move : line_.front())};
    ReportProgress();
  }
}

// Turns to an exact solve when the horizon meets the end of the game, or shows a forced win.
void Solver::Deepen(int depth_limit, Allowance allowance) {
  const auto end_in_sight = [&] {
    return depth_ + 1 >= root_.solving_depth && depth_limit >= root_.length;
  };
  const auto forced = [&] {
    return proven_.settled() || (root_.scores_by_speed && std::abs(estimate_) >= root_.scale);
  };
  if (done()) return;
  worker_.Attempt(allowance, [&] {
    while (depth_ < depth_limit && !end_in_sight() && !forced() && DeepenOnce()) ReportProgress();
  });
  if (!done() && (end_in_sight() || forced())) Solve();
}

bool Solver::DeepenOnce() {
  const Bounds bounds{root_.bounds.lower * root_.scale, root_.bounds.upper * root_.scale};
  const bool guessed = depth_ == 0 && options_.guess;
  Bracket bracket{.depth = depth_ + 1,
                  .bounds = bounds,
                  .move = root_.first_move,
                  .guess = guessed ? *options_.guess * root_.scale : estimate_,
                  .window = estimate_window_};
  if (!line_.empty()) bracket.first = line_.front();
  Narrow(bracket);
  if (!bracket.settled()) {
    // A move that has passed a test which the last best move failed is the better one.
    if (algorithm_->selective() && bracket.first == bracket.move) {
      line_ = algorithm_->Line(worker_, bracket);
    }
    return false;
  }
  depth_ = bracket.depth;
  estimate_ = bracket.answer();
  line_ = bracket.bounds.exact() ? algorithm_->Line(worker_, bracket) : std::vector{bracket.move};

  if (root_.ply && !algorithm_->selective()) LearnMates(bracket);
  if (!options_.guess) proven_.guess = estimate_ / root_.scale;
  const Bounds whole{bracket.bounds.lower / root_.scale, bracket.bounds.upper / root_.scale};
  if (root_.scores_by_speed && whole.upper < 0) proven_.bounds.Learn(0, whole.upper);
  if (root_.scores_by_speed && whole.lower > std::max<Value>(0, proven_.bounds.lower)) {
    proven_.bounds.lower = whole.lower;
    proven_.move = bracket.move;
  }
  return true;
}

void Solver::Narrow(Bracket& bracket) {
  algorithm_->Narrow(worker_, bracket, [&](const ProbeRecord& probe) {
    if (!recording_) return;
    last_probe_ = probe;
    if (++probe_count_ <= kMaxProbeRecords) probes_.push_back(probe);
    ReportProgress();
  });
}

StopReason Solver::FinalReason() const {
  if (proven_.bounds.exact()) return StopReason::kSolved;
  if (proven_.outside_window()) return StopReason::kWindow;
  if (options_.mate_limit && proven_.bounds.upper < MateIn(*options_.mate_limit)) {
    return StopReason::kNoMate;
  }
  return halted() && depth_ != options_.limits.depth ? team_->stop_reason() : StopReason::kDepth;
}

Findings<Move> Solver::Summary() {
  const Bounds bounds = proven_.bounds;
  Findings<Move> findings{.bounds = bounds,
                          .depth = rehearsed_ > 0 ? root_.length : depth_,
                          .probe_count = probe_count_,
                          .counters = worker_.counters(),
                          .seconds = std::chrono::duration<double>(Clock::now() - start_).count(),
                          .threads = team_->size()};
  Value estimate = std::clamp(estimate_, bounds.lower * root_.scale, bounds.upper * root_.scale);
  if (proven_.settled()) estimate = proven_.answer() * root_.scale;
  findings.value = estimate / root_.scale;
  findings.estimate = static_cast<double>(estimate) / static_cast<double>(root_.scale);

  // A move that is proven to attain the value goes before one that only seems to.
  const bool keep_line =
      !line_.empty() && (line_.front() == proven_.move || findings.value > bounds.lower);
  findings.line = keep_line ? line_ : std::vector{proven_.move};
  if (bounds.exact()) findings.depth = static_cast<int>(findings.line.size());
  return findings;
}

void Solver::ReportProgress() {
  if (!on_progress_) return;
  Findings<Move> findings = Summary();
  if (probe_count_ > 0) findings.probes = {last_probe_};
  on_progress_(std::move(findings));
}

Findings<Move> FinishedGame(Value outcome) {
  return {.bounds = Bounds::Exactly(outcome),
          .value = outcome,
          .estimate = static_cast<double>(outcome),
          .stop_reason = StopReason::kSolved,
          .counters = {.nodes = 1, .leaves = 1}};
}

}  // namespace cutnode
