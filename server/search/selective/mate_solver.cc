#include "search/selective/mate_solver.h"

#include <algorithm>

namespace cutnode {
namespace {

// Once deepening sees a mate, the tests get as many nodes as it does, and 40 ms to start with.
constexpr uint64_t kPollsToConfirm = 8192;
// If it sees a draw they get a third, since a forced one is often proven.
constexpr double kTestingPerDeepeningOfADraw = 1.0 / 3;
// Otherwise they get a few, for a near mate that it has overlooked.
constexpr double kTestingPerDeepening = 1.0 / 64;
constexpr uint64_t kPollsForMateInTwo = 32;
constexpr int kPliesOfMateInTwo = 3;
// A search for a mate first deepens for 5 ms, to have a move in case there is none.
constexpr uint64_t kPollsBeforeSeeking = 1024;

int LastPlyOf(Value gamma) { return PlyOfMate(std::max(gamma, 1 - gamma)); }

// The test of the soonest mate, by either side, that would bring `bracket` nearer to being settled.
Value SoonestOpenTest(const Bracket& bracket) {
  const auto [lower, upper] = bracket.bounds;
  if (upper <= 0 || (lower < 0 && bracket.window.high <= 0)) return lower + 1;
  if (lower >= 0 || bracket.window.low >= 0) return upper;
  return upper > -lower ? upper : lower + 1;
}

}  // namespace

bool MateSolver::end_in_sight() const {
  return setting_.mate_limit || proven_.settled() ||
         (!depth_limit_ && deepest_.depth >= kMaxSelectiveDepth);
}

std::optional<SolvingShare> MateSolver::share() const {
  if (!setting_.selective) return SolvingShare{};  // Deepening proves its own mates.
  const uint64_t to_confirm = owner_.NodesIn(kPollsToConfirm);
  if (setting_.only_mates_count) return SolvingShare{to_confirm, 1 / kTestingPerDeepening};
  if (IsMate(deepest_.estimate)) return SolvingShare{to_confirm, 1};
  const bool deep_enough = deepest_.depth >= kPliesOfMateInTwo;
  return SolvingShare{deep_enough ? owner_.NodesIn(kPollsForMateInTwo) * owner_.threads() : 0,
                      deepest_.estimate == 0 ? kTestingPerDeepeningOfADraw : kTestingPerDeepening};
}

void MateSolver::Prove() {
  if (setting_.mate_limit) {
    SeekMate();
  } else {
    TestMates();
  }
  solved_ = proven_.settled();
  if (proven_.bounds.exact() && !setting_.selective) {
    proven_.depth = PlyOfMate(proven_.bounds.lower) - setting_.ply;  // For the line.
  }
}

void MateSolver::LearnFrom(const Bracket& bracket) {
  if (!setting_.selective) {
    if (bracket.settled()) LearnMates(bracket);
  } else if (!bracket.settled() && bracket.first == bracket.move) {
    // The table has the line of the best move so far, and reading it takes no search.
    deepest_.line = algorithm_->Line(owner_.worker(), bracket);
  }
}

StopReason MateSolver::FinalReason() const {
  const std::optional<int> limit = setting_.mate_limit;
  const bool no_mate = limit && !proven_.settled() && proven_.bounds.upper < MateIn(*limit);
  return no_mate ? StopReason::kNoMate : Solver::FinalReason();
}

void MateSolver::SeekMate() {
  const int last_ply =
      std::min(PlyOfMate(MateIn(*setting_.mate_limit)), depth_limit_.value_or(kMaxMatePlies));
  owner_.worker().Attempt({.nodes = owner_.NodesIn(kPollsBeforeSeeking)}, [&] {
    while (deepest_.depth < std::min(last_ply, kMaxSelectiveDepth) && !IsMate(deepest_.estimate)) {
      if (!Iterate()) break;
    }
  });
  if (IsMate(deepest_.estimate)) {  // Only a proven mate is an answer.
    deepest_.estimate = root_.estimate;
    deepest_.depth = 0;
  }
  while (!proven_.settled() && proven_.bounds.upper >= MateAt(last_ply)) {
    if (!TestMate(proven_.bounds.upper)) break;
  }
}

// Confirms a mate that deepening has seen, and then tries ever later ones.
void MateSolver::TestMates() {
  const Value estimate = deepest_.estimate;
  const Value seen = estimate > 0 ? estimate : estimate + 1;
  if (IsMate(estimate) && !proven_.settled() && !proven_.bounds.Decides(seen) && !TestMate(seen)) {
    return;
  }
  while (!proven_.settled()) {
    const Value gamma = SoonestOpenTest(proven_);
    if (LastPlyOf(gamma) > kMaxMatePlies || !TestMate(gamma)) break;
  }
}

// An algorithm with no exact probe for such a game searches to a horizon as far off as the mate.
bool MateSolver::TestMate(Value gamma) {
  Bracket test = proven_;
  test.window = {gamma - 1, gamma};
  test.guess = deepest_.estimate;
  if (!deepest_.line.empty() && (gamma <= 0 || test.guess >= gamma))
    test.first = deepest_.line.front();
  if (!setting_.selective) {
    test.depth = LastPlyOf(gamma) - setting_.ply;
    test.bounds = root_.bounds;
  }
  Narrow(test);
  if (!test.settled()) return false;
  if (setting_.selective) {
    proven_.bounds = test.bounds;
    proven_.move = test.move;
  } else {
    LearnMates(test);
  }
  ReportProgress();
  return true;
}

// A mate at a full-width horizon is a true one, and one that is not there is beyond it.
void MateSolver::LearnMates(const Bracket& full_width) {
  const int horizon = setting_.ply + full_width.depth;
  const int odd = full_width.depth % 2;
  const auto [lower, upper] = full_width.bounds;
  const Bounds learned{lower >= kSlowestMate ? lower : std::min(lower, -MateAt(horizon + 2 - odd)),
                       upper <= -kSlowestMate ? upper : std::max(upper, MateAt(horizon + 1 + odd))};
  if (learned.lower > proven_.bounds.lower) proven_.move = full_width.move;
  proven_.bounds = proven_.bounds & learned;
}

}  // namespace cutnode
