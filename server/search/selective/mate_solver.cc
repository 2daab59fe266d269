#include "search/selective/mate_solver.h"

#include <algorithm>

#include "search/selective/tablebase.h"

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
// Once a mate is proven, there seldom is a quicker one to look for.
constexpr uint64_t kTestingPerLooking = 4;
constexpr uint64_t kTestingPerLookingAfterMate = 32;
constexpr int kMaxForcingPasses = 250;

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
  // A tablebase's estimate has no move until the first depth.
  if (deepest_.depth > 0 && (IsMate(deepest_.estimate) || IsTablebaseWin(deepest_.estimate))) {
    return SolvingShare{to_confirm, 1};
  }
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

// Full-width tests of ever later mates show that there is no quicker one. Between them, in slices
// that grow, cheaper searches look for the mate itself, and so spare the last and largest test.
void MateSolver::SeekMate() {
  const int last_ply =
      std::min(PlyOfMate(MateIn(*setting_.mate_limit)), depth_limit_.value_or(kMaxMatePlies));
  const auto open = [&] { return !proven_.settled() && proven_.bounds.upper >= MateAt(last_ply); };
  Worker& worker = owner_.worker();
  uint64_t slice = owner_.NodesIn(kPollsBeforeSeeking);
  do {
    LookForMate(last_ply, slice);
    const uint64_t slices =
        proven_.bounds.lower > 0 ? kTestingPerLookingAfterMate : kTestingPerLooking;
    worker.Attempt(setting_.selective ? Allowance{.nodes = slices * slice} : Allowance{}, [&] {
      while (open() && TestMate(proven_.bounds.upper)) continue;
    });
    slice *= 2;
  } while (setting_.selective && open() && !worker.cancelled());
  if (deepest_.estimate > std::max(kSlowestMate, proven_.bounds.lower)) {
    deepest_.estimate = root_.estimate;  // Only a proven mate is an answer.
    deepest_.depth = 0;
  }
}

// By deepening, and by forcing lines, with so many nodes each.
void MateSolver::LookForMate(int last_ply, uint64_t nodes) {
  // Two plies beyond the last show if the side to move is itself mated meanwhile.
  const int last_depth = std::min(last_ply + 2, depth_limit_.value_or(kMaxSelectiveDepth));
  const auto wanted = [&] { return std::max(MateAt(last_ply), proven_.bounds.lower + 1); };
  // Once the full-width tests have come to the same mate, they find it as soon.
  const auto worthwhile = [&] { return wanted() < proven_.bounds.upper; };
  if (deepest_.depth == 0 || worthwhile()) {
    owner_.worker().Attempt({.nodes = nodes}, [&] {
      while (deepest_.depth < std::min(last_depth, kMaxSelectiveDepth) &&
             !IsMate(deepest_.estimate) && Iterate()) {
        ReportProgress();
      }
      if (setting_.selective && deepest_.estimate >= wanted()) ConfirmMate();
    });
  }
  if (!setting_.selective) return;
  owner_.worker().Attempt({.nodes = nodes}, [&] {
    while (wanted() <= proven_.bounds.upper && TryForcingLines(wanted())) continue;
  });
}

// Returns whether there is more to try.
bool MateSolver::TryForcingLines(Value gamma) {
  if (forcing_passes_ == kMaxForcingPasses || !TestMate(gamma, forcing_passes_ + 1)) return false;
  forcing_passes_ += static_cast<int>(proven_.bounds.lower < gamma);
  return true;
}

// Tests a mate that deepening has seen. Returns false if it was stopped.
bool MateSolver::ConfirmMate() {
  const Value estimate = deepest_.estimate;
  const Value seen = estimate > 0 ? estimate : estimate + 1;
  return !IsMate(estimate) || proven_.settled() || proven_.bounds.Decides(seen) || TestMate(seen);
}

// Tries ever later mates.
void MateSolver::TestMates() {
  if (!ConfirmMate()) return;
  while (!proven_.settled()) {
    const Value gamma = SoonestOpenTest(proven_);
    if (LastPlyOf(gamma) > kMaxMatePlies || !TestMate(gamma)) break;
  }
}

// An algorithm with no exact probe for such a game searches to a horizon as far off as the mate.
// A `pass` other than 0 tries only forcing lines, and proves nothing if it fails.
bool MateSolver::TestMate(Value gamma, int pass) {
  Bracket test = proven_;
  test.pass = pass;
  test.window = {gamma - 1, gamma};
  test.guess = deepest_.estimate;
  if (!deepest_.line.empty() && (gamma <= 0 || test.guess >= gamma))
    test.first = deepest_.line.front();
  if (!setting_.selective) {
    test.depth = LastPlyOf(gamma) - setting_.ply;
    test.bounds = root_.bounds;
  }
  if (pass == 0) {
    Narrow(test);
  } else {  // Its probe may bound nothing, so it is not listed.
    algorithm_->Narrow(owner_.worker(), test, [](const ProbeRecord&) {});
  }
  if (!test.settled()) return false;
  if (pass > 0 && test.bounds.lower < gamma) return true;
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
