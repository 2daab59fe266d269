// The Solver's plan for a game that ends in mate, whose end no probe can reach.
//
// Deepening gives the estimate. The bounds come from full-width tests alone, each of whether one
// side mates by a given ply.

#include <algorithm>

#include "search/mate.h"
#include "search/solver.h"

namespace cutnode {
namespace {

// Leaves room below kMaxMatePlies for the lines that a selective search lengthens.
constexpr int kMaxDeepening = 100;

// The tests get as many nodes as deepening once that sees a mate, and a part if it sees a draw.
// Otherwise they get a few, for a near mate that it has overlooked.
constexpr uint64_t kDeepeningPerTesting = 64;
constexpr uint64_t kDeepeningPerTestingOfADraw = 3;
constexpr uint64_t kGrainsForMateInTwo = 32;
constexpr int kPliesOfMateInTwo = 3;
constexpr uint64_t kGrainsToConfirm = 8192;
constexpr uint64_t kGrainsToConfirmAStep = 256;  // There is a step for each move and depth.
// A search for a mate first deepens for so long, to have a move in case there is none.
constexpr uint64_t kGrainsBeforeSeeking = 1024;

int LastPlyOf(Value gamma) { return PlyOfMate(std::max(gamma, 1 - gamma)); }

// The test of the soonest mate, by either side, that would bring `bracket` nearer to being settled.
Value SoonestOpenTest(const Bracket& bracket) {
  const auto [lower, upper] = bracket.bounds;
  if (upper <= 0 || (lower < 0 && bracket.window.high <= 0)) return lower + 1;
  if (lower >= 0 || bracket.window.low >= 0) return upper;
  return upper > -lower ? upper : lower + 1;
}

}  // namespace

void Solver::RunToMate() {
  const std::optional<int> depth = options_.limits.depth;
  const int depth_limit = std::min(depth.value_or(kMaxDeepening), kMaxDeepening);
  if (options_.mate_limit) {
    SeekMate(depth_limit);
  } else {
    if (options_.step && depth) TakeStep(*options_.step, *depth);
    if (!options_.step || depth) DeepenAndTest(depth_limit);
    if (!depth) TestMates();
  }
  solved_ = proven_.bounds.exact();
  if (solved_ && !algorithm_->selective()) {
    proven_.depth = PlyOfMate(proven_.bounds.lower) - *root_.ply;
  }
}

void Solver::SeekMate(int depth_limit) {
  const int last_ply = std::min(PlyOfMate(MateIn(*options_.mate_limit)),
                                options_.limits.depth.value_or(kMaxMatePlies));
  worker_.Attempt({.nodes = kGrainsBeforeSeeking * root_.grain}, [&] {
    while (depth_ < std::min(depth_limit, last_ply) && !IsMate(estimate_) && DeepenOnce()) continue;
  });
  if (IsMate(estimate_)) {  // Only a proven mate is an answer.
    estimate_ = root_.estimate;
    depth_ = 0;
  }
  while (!proven_.settled() && proven_.bounds.upper >= MateAt(last_ply)) {
    if (!TestMate(proven_.bounds.upper)) break;
  }
}

void Solver::DeepenAndTest(int depth_limit) {
  uint64_t tested = 0;
  while (depth_ < depth_limit && !proven_.settled() && DeepenOnce()) {
    ReportProgress();
    if (!algorithm_->selective()) continue;
    const uint64_t before = worker_.counters().nodes;
    const uint64_t due = NodesForTests(before - tested);
    if (due <= tested) continue;
    worker_.Attempt({.nodes = (due - tested) / team_->size()}, [&] { TestMates(); });
    tested += worker_.counters().nodes - before;
  }
}

uint64_t Solver::NodesForTests(uint64_t deepened) const {
  if (IsMate(estimate_)) {
    return deepened + (options_.step ? kGrainsToConfirmAStep : kGrainsToConfirm) * root_.grain;
  }
  const bool deep_enough = !options_.step && depth_ >= kPliesOfMateInTwo;
  return (deep_enough ? kGrainsForMateInTwo * root_.grain * team_->size() : 0) +
         deepened / (estimate_ == 0 ? kDeepeningPerTestingOfADraw : kDeepeningPerTesting);
}

// Confirms a mate that deepening has seen, and then tries ever later ones.
void Solver::TestMates() {
  const Value seen = estimate_ > 0 ? estimate_ : estimate_ + 1;
  if (IsMate(estimate_) && !proven_.settled() && !proven_.bounds.Decides(seen) && !TestMate(seen)) {
    return;
  }
  while (!proven_.settled()) {
    const Value gamma = SoonestOpenTest(proven_);
    if (LastPlyOf(gamma) > kMaxMatePlies || !TestMate(gamma)) break;
  }
}

// An algorithm with no exact probe for such a game searches to a horizon as far off as the mate.
bool Solver::TestMate(Value gamma) {
  Bracket test = proven_;
  test.window = {gamma - 1, gamma};
  test.guess = estimate_;
  if (!line_.empty() && (gamma <= 0 || estimate_ >= gamma)) test.first = line_.front();
  if (!algorithm_->selective()) {
    test.depth = LastPlyOf(gamma) - *root_.ply;
    test.bounds = root_.bounds;
  }
  Narrow(test);
  if (!test.settled()) return false;
  if (algorithm_->selective()) {
    proven_.bounds = test.bounds;
    proven_.move = test.move;
  } else {
    LearnMates(test);
  }
  ReportProgress();
  return true;
}

// A mate at a full-width horizon is a true one, and one that is not there is beyond it.
void Solver::LearnMates(const Bracket& full_width) {
  const int horizon = *root_.ply + full_width.depth;
  const int odd = full_width.depth % 2;
  const auto [lower, upper] = full_width.bounds;
  const Bounds learned{lower >= kSlowestMate ? lower : std::min(lower, -MateAt(horizon + 2 - odd)),
                       upper <= -kSlowestMate ? upper : std::max(upper, MateAt(horizon + 1 + odd))};
  if (learned.lower > proven_.bounds.lower) proven_.move = full_width.move;
  proven_.bounds = proven_.bounds & learned;
}

}  // namespace cutnode
