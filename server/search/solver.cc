#include "search/solver.h"

#include <algorithm>
#include <cassert>
#include <cstdlib>
#include <utility>

namespace cutnode {

Solver::Solver(Owner& owner, const RootFacts& root, std::unique_ptr<Algorithm> algorithm,
               const SearchOptions& options)
    : owner_(owner),
      root_(root),
      algorithm_(std::move(algorithm)),
      depth_limit_(options.limits.depth),
      proven_{.step = root.step,
              .bounds = root.bounds & Bounds{.upper = root.book.upper},
              .move = root.first_move.value_or(0),
              .guess = options.guess.value_or(root.estimate / root.scale),
              .window = options.window,
              .max_line = options.max_line},
      deepest_{.estimate = root.estimate},
      guess_(options.guess) {
  if (root.book != Bounds{}) ++owner.worker().counters().book_hits;
  if (root.first_move) return;
  solved_ = line_is_whole_ = true;
  owner.worker().counters() += {.nodes = 1, .leaves = 1};
}

void Solver::SetMaxLine(size_t moves) {
  if (moves > proven_.max_line && root_.first_move) line_is_whole_ = false;
  proven_.max_line = moves;
}

// A lower bound from a book that a search has contradicted is not believed.
Bounds Solver::bounds() const {
  const Bounds both = proven_.bounds & root_.book;
  return both.lower <= both.upper ? both : proven_.bounds;
}

bool Solver::end_in_sight() const {
  return may_solve() && (last_pass_ || deepest_.depth + 1 >= root_.solving_depth || forced());
}

bool Solver::forced() const {
  return proven_.settled() || deepest_.depth >= root_.length ||
         (root_.scores_by_speed && std::abs(deepest_.estimate) >= root_.scale);
}

void Solver::Deepen(int depth, Window window) {
  const uint64_t start = owner_.nodes();
  if (deepest_.depth < std::min(depth, max_depth_) && !forced() && Iterate(window))
    ReportProgress();
  deepening_nodes_ += owner_.nodes() - start;
  // Minimax would search the whole tree even for a known value, so that waits for the planner.
  const bool waits = proven_.settled() && may_solve() && !resumes();
  if (forced() && !waits && !owner_.worker().cancelled()) Solve();
}

void Solver::Solve() {
  Worker& worker = owner_.worker();
  const uint64_t start = owner_.nodes();
  if (!solved_) Prove();
  if (solved_ && proven_.bounds.exact() && !line_is_whole_) {
    std::vector<Move> line = algorithm_->Line(worker, proven_);
    if (line.size() > exact_line_.size()) exact_line_ = std::move(line);
    line_is_whole_ = !worker.cancelled();
  }
  solving_nodes_ += owner_.nodes() - start;
}

void Solver::Prove() {
  RunSelectivePasses();
  Narrow(proven_);
  solved_ = proven_.settled() && (resumes() || !owner_.worker().cancelled());
}

// Their probes bound nothing, so none is listed.
void Solver::RunSelectivePasses() {
  while (passes_ < algorithm_->selective_passes() && !proven_.settled()) {
    if (pass_.pass != passes_ + 1) {
      pass_ = proven_;
      pass_.pass = passes_ + 1;
    }
    algorithm_->Narrow(owner_.worker(), pass_, [](const ProbeRecord&) {});
    if (!pass_.settled()) return;
    ++passes_;
    if (!guess_) proven_.guess = pass_.answer();
    proven_.close_guess = !guess_;
    proven_.first = pass_.first;
    const Move likeliest = deepest_.line.empty() ? proven_.move : deepest_.line.front();
    last_pass_ = {root_.length, pass_.answer() * root_.scale, {pass_.first.value_or(likeliest)}};
    ReportProgress();
  }
}

bool Solver::Iterate(Window window) {
  Bracket bracket{
      .depth = deepest_.depth + 1,
      .bounds = root_.bounds * root_.scale,
      .move = *root_.first_move,
      .guess = deepest_.depth == 0 && guess_ ? *guess_ * root_.scale : deepest_.estimate,
      .window = window};
  if (!deepest_.line.empty()) bracket.first = deepest_.line.front();
  Narrow(bracket);
  if (bracket.settled()) {
    deepest_ = {bracket.depth, bracket.answer(),
                bracket.bounds.exact() ? algorithm_->Line(owner_.worker(), bracket)
                                       : std::vector{bracket.move}};
    if (!guess_ && !last_pass_) proven_.guess = deepest_.estimate / root_.scale;
  } else if (resumes() && bracket.first == bracket.move && deepest_.depth > 0 &&
             deepest_.line.front() != bracket.move) {
    // A move that has passed a test which the last best move failed is the better one.
    deepest_.line = {bracket.move};
  }
  LearnFrom(bracket);
  return bracket.settled();
}

// Where values are speeds, an estimate of a whole point or more is a forced win.
void Solver::LearnFrom(const Bracket& bracket) {
  if (!root_.scores_by_speed || !bracket.settled()) return;
  const Bounds whole{bracket.bounds.lower / root_.scale, bracket.bounds.upper / root_.scale};
  if (whole.upper < 0) proven_.bounds.Learn(0, whole.upper);
  if (whole.lower > std::max<Value>(0, proven_.bounds.lower)) {
    proven_.bounds.lower = whole.lower;
    proven_.move = bracket.move;
  }
}

void Solver::Narrow(Bracket& bracket) {
  // With no limit, deepening is only for whoever watches, and its probes are no part of the result.
  const Limits& limits = owner_.limits();
  const bool listed =
      bracket.depth == kToTheEnd || share() || limits.depth || limits.deadline || limits.nodes;
  algorithm_->Narrow(owner_.worker(), bracket, [&](const ProbeRecord& probe) {
    if (listed) {
      last_probe_ = probe;
      ++owner_.worker().counters().probes;
      if (probes_.size() < kMaxProbeRecords) probes_.push_back(probe);
    }
    ReportProgress();
  });
}

void Solver::ReportProgress() const {
  if (on_progress_) on_progress_();
}

Findings<Move> Solver::Progress() const {
  const Bounds bounds = proven_.bounds;
  const Iteration& latest = last_pass_ ? *last_pass_ : deepest_;
  const Value estimate = proven_.settled() ? proven_.answer() * root_.scale
                                           : (bounds * root_.scale).Clamp(latest.estimate);
  Findings<Move> findings{
      .bounds = bounds,
      .value = estimate / root_.scale,
      .estimate = static_cast<double>(estimate) / static_cast<double>(root_.scale),
      .depth = latest.depth,
      .line = exact_line_.empty() ? latest.line : exact_line_};
  // A move that is proven to attain the value goes before one that only seems to.
  const bool agrees = !findings.line.empty() &&
                      (findings.line.front() == proven_.move || findings.value > bounds.lower);
  if (!agrees && root_.first_move) findings.line = {proven_.move};
  if (findings.line.size() > proven_.max_line) findings.line.resize(proven_.max_line);
  findings.from_book = bounds.exact() && root_.book.exact();
  if (bounds.exact()) findings.depth = static_cast<int>(findings.line.size());
  if (last_probe_) findings.probes = {*last_probe_};
  owner_.WriteCosts(findings);
  return findings;
}

Findings<Move> Solver::Conclude() && {
  assert(proven_.bounds.lower <= proven_.bounds.upper);
  if (proven_.bounds.exact() && exact_line_.empty() && root_.first_move) {
    exact_line_ = {proven_.move};  // An estimate's line need not attain the value.
  }
  Findings<Move> findings = Progress();
  findings.stop_reason = FinalReason();
  findings.probes = std::move(probes_);
  algorithm_->Conclude(findings.line);
  return findings;
}

StopReason Solver::FinalReason() const {
  if (proven_.bounds.exact()) return StopReason::kSolved;
  if (proven_.settled()) return StopReason::kWindow;
  const bool stopped_short = owner_.halted() && deepest_.depth != depth_limit_;
  return stopped_short ? owner_.stop_reason() : StopReason::kDepth;
}

}  // namespace cutnode
