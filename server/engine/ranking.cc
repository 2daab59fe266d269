#include "engine/ranking.h"

#include <algorithm>
#include <chrono>
#include <limits>
#include <set>
#include <utility>

#include "engine/perspective.h"
#include "engine/standings.h"

namespace cutnode {
namespace {

// Once deepening has brought the end within reach, attempts at exact values get most of the limits.
// Before that they get a little, in case the game is shorter than it can be.
constexpr double kSolvingShareInReach = 0.75;
constexpr double kSolvingShareOutOfReach = 0.125;
constexpr uint64_t kDeepeningPerAttempt = 8;
constexpr uint64_t kLeastAttemptGrains = 256;

constexpr std::chrono::milliseconds kProgressInterval{20};

// Takes all moves one depth further at a time, and between depths tries to solve each.
class Ranker {
 public:
  Ranker(const Position& position, const Job& job, const Ballot& ballot,
         const OnRanking& on_progress)
      : position_(position),
        job_(job),
        limits_(job.options.limits),
        on_progress_(on_progress),
        root_(position.Facts()),
        standings_(ballot, job.options) {}

  Ranking Run() && {
    const bool may_solve = !limits_.depth || *limits_.depth >= root_.length;
    while (!done() && depth_ < (may_solve ? root_.length + 1 : *limits_.depth)) {
      const uint64_t before = spent_.counters.nodes;
      DeepenAll();
      if (may_solve) SolveAll(spent_.counters.nodes - before);
    }
    CompleteLines();
    Ranking ranking = Summary();
    ranking.overall.stop_reason = FinalReason(ranking.overall.bounds);
    return ranking;
  }

 private:
  using Opinions = std::vector<std::pair<Candidate*, Candidate::Opinion>>;

  bool done() { return halt_ != StopReason::kRunning || standings_.Open().empty(); }

  void DeepenAll() {
    Opinions opinions;
    std::multiset<double> best;  // The estimates so far that are among the wanted.
    for (Candidate* candidate : standings_.Open()) {
      if (depth_ > 0 && !standings_.Doubt(*candidate)) continue;
      Step step{.guess = candidate->opinion.estimate};
      if (candidate->opinion.line.size() > 1) step.first = candidate->opinion.line[1];
      if (best.size() == standings_.wanted() && !candidate->kept) step.low = *best.begin();
      Limits limits = Left();
      limits.depth = depth_;
      Findings<Move> found = Ask(*candidate, limits, step);
      // The first depth needs no search, and every move must have it.
      if (depth_ > 0 && Halts(found.stop_reason)) return;
      found.line.resize(std::min<size_t>(found.line.size(), depth_ + 1));
      opinions.push_back(
          {candidate, {found.estimate, found.estimate <= step.low, std::move(found.line)}});
      best.insert(found.estimate);
      if (best.size() > standings_.wanted()) best.erase(best.begin());
    }
    Adopt(std::move(opinions), depth_ + 1);
  }

  // The opinions change together, once all have reached the new depth.
  void Adopt(Opinions opinions, int depth) {
    for (auto& [candidate, opinion] : opinions) candidate->opinion = std::move(opinion);
    depth_ = depth;
    ReportProgress();
  }

  // `depth_cost` is the nodes that the last depth took.
  void SolveAll(uint64_t depth_cost) {
    const bool in_reach = !root_.evaluates || depth_ >= root_.reach_depth;
    if (!in_reach && root_.states_reach()) return;
    const double share = in_reach ? kSolvingShareInReach : kSolvingShareOutOfReach;
    Limits allowed = Share(depth_ + 1 >= root_.solving_depth ? 1 : share);
    if (!in_reach) {
      // With no limit only exact values will do, unless the game is one that never yields them.
      const bool sparing = limits_.deadline || limits_.nodes || position_.ends_in_mate();
      const uint64_t least = kLeastAttemptGrains * root_.grain;
      const uint64_t nodes =
          depth_ == 1 ? least : depth_cost / (sparing ? kDeepeningPerAttempt : 1);
      if (nodes < least) return;
      allowed.nodes = std::min(allowed.nodes.value_or(UINT64_MAX), spent_.counters.nodes + nodes);
    }
    while (SolveEach(allowed) && !done()) continue;
  }

  // Gives each open move an equal part of what is left until the search as a whole has met
  // `allowed`. Returns whether any was settled, and so may have left some over.
  bool SolveEach(const Limits& allowed) {
    const std::vector<Candidate*> open = standings_.Open();
    size_t waiting = open.size();
    Opinions opinions;
    int reached = std::numeric_limits<int>::max();
    for (Candidate* candidate : open) {
      const Limits part = Part(allowed, waiting--);
      const bool used_up = part.nodes == 0U || (part.deadline && *part.deadline <= Clock::now());
      if (used_up || halt_ != StopReason::kRunning) return false;
      if (!standings_.Doubt(*candidate)) continue;
      Findings<Move> found = Ask(*candidate, part, {});
      const StopReason reason = found.stop_reason;
      if (reason != StopReason::kTime && reason != StopReason::kNodes) Halts(reason);
      ReportProgressAtTimes();
      if (!standings_.Doubt(*candidate)) continue;
      reached = std::min({reached, found.depth + 1, root_.length});
      opinions.push_back({candidate, {found.estimate, false, std::move(found.line)}});
    }
    // Some games rehearse a solve, and so see further than deepening has.
    if (!opinions.empty() && reached > depth_) Adopt(std::move(opinions), reached);
    return standings_.Open().size() < open.size();
  }

  // A move's part of the limits may have run out while its line was being found.
  void CompleteLines() {
    for (const Findings<Move>& listed : standings_.Summary(depth_).moves) {
      if (halt_ != StopReason::kRunning) return;
      if (!listed.bounds.exact() || position_.Follow(listed.line).ends_game) continue;
      Candidate& candidate =
          *std::ranges::find(standings_.all(), listed.line.front(), &Candidate::move);
      Halts(Ask(candidate, Left(), {}).stop_reason);
    }
  }

  // Searches the position after the move, and learns what that proves.
  Findings<Move> Ask(Candidate& candidate, const Limits& limits, const Step& step) {
    const std::unique_ptr<Position> child = position_.After(candidate.move);
    const bool other_side = child->Mover() != position_.Mover();
    Job job = job_;
    job.options.limits = limits;
    job.options.limits.abandoned = limits_.abandoned;
    job.options.window = standings_.Doubt(candidate).value_or(standings_.window());
    // "No mate so soon" would end a depth early, and stand for its estimate.
    if (candidate.bounds.exact() || (limits.depth && job.options.mate_limit)) {
      job.options.window = {};
    }
    job.options.mate_limit.reset();
    if (limits.depth) job.options.guess.reset();
    job.options.step = limits.depth == 0 ? std::nullopt : std::optional(step);
    if (other_side) ChangeSides(job);

    const Findings<Move> before = spent_;
    const auto learn = [&](Findings<Move> found) {
      if (other_side) ChangeSides(found);
      found.line.insert(found.line.begin(), candidate.move);
      candidate.Learn(found);
      standings_.Update();
      spent_ = before;
      AddCost(found, spent_);
      return found;
    };
    OnProgress watch;
    if (on_progress_ && !limits.depth) {
      watch = [&](Findings<Move> found) {
        learn(std::move(found));
        ReportProgressAtTimes();
      };
    }
    return learn(child->Search(job, watch));
  }

  // The limits on time and nodes at that share of their way.
  Limits Share(double share) const {
    Limits limits;
    if (limits_.nodes) {
      limits.nodes = static_cast<uint64_t>(share * static_cast<double>(*limits_.nodes));
    }
    if (limits_.deadline) {
      limits.deadline = start_ + std::chrono::duration_cast<Clock::duration>(
                                     share * (*limits_.deadline - start_));
    }
    return limits;
  }

  // The limits of the first of `parts` searches that are to share what is left of `whole`.
  Limits Part(const Limits& whole, size_t parts) const {
    Limits limits;
    if (whole.nodes) {
      limits.nodes = (*whole.nodes - std::min(*whole.nodes, spent_.counters.nodes)) / parts;
    }
    if (whole.deadline) {
      const Clock::time_point now = Clock::now();
      limits.deadline = now + (*whole.deadline - now) / static_cast<int64_t>(parts);
    }
    return limits;
  }
  Limits Left() const { return Part(limits_, 1); }

  // Whether a search ended short of its goal, which then ends the ranking too.
  bool Halts(StopReason reason) {
    using enum StopReason;
    if (reason == kSolved || reason == kWindow || reason == kDepth) return false;
    halt_ = reason;
    return true;
  }

  StopReason FinalReason(Bounds overall) {
    if (standings_.Open().empty()) {
      if (overall.exact()) return StopReason::kSolved;
      return job_.options.mate_limit ? StopReason::kNoMate : StopReason::kWindow;
    }
    return halt_ == StopReason::kRunning ? StopReason::kDepth : halt_;
  }

  Ranking Summary() const {
    Ranking ranking = standings_.Summary(depth_);
    AddCost(spent_, ranking.overall);
    ranking.overall.seconds = std::chrono::duration<double>(Clock::now() - start_).count();
    return ranking;
  }

  void ReportProgress() {
    if (!on_progress_) return;
    on_progress_(Summary());
    reported_ = Clock::now();
  }
  void ReportProgressAtTimes() {
    if (Clock::now() - reported_ >= kProgressInterval) ReportProgress();
  }

  const Clock::time_point start_ = Clock::now();
  const Position& position_;
  const Job& job_;
  const Limits& limits_;
  const OnRanking& on_progress_;
  const RootFacts root_;
  Standings standings_;
  int depth_ = 0;         // That every open move has reached, counting the move itself.
  Findings<Move> spent_;  // Only its costs are used.
  StopReason halt_ = StopReason::kRunning;
  Clock::time_point reported_ = start_;
};

}  // namespace

void AddCost(const Findings<Move>& part, Findings<Move>& whole) {
  whole.probe_count += part.probe_count;
  whole.counters += part.counters;
  whole.seconds += part.seconds;
  whole.threads = std::max(whole.threads, part.threads);
}

Ranking RankMoves(const Position& position, const Job& job, const Ballot& ballot,
                  const OnRanking& on_progress) {
  return Ranker(position, job, ballot, on_progress).Run();
}

}  // namespace cutnode
