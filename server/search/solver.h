#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "search/algorithm.h"
#include "search/node_type.h"
#include "search/options.h"
#include "search/pool.h"
#include "search/result.h"
#include "search/team.h"
#include "search/worker.h"

namespace cutnode {

using OnProgress = std::function<void(Findings<Move>)>;

// One search of an unfinished game, on the calling thread: decides between solving and deepening
// under the limits, and says what is known when they are met.
//
// Only probes to the end of the game, and estimates that the game vouches for, narrow the bounds.
class Solver {
 public:
  // The arguments must outlive this. `on_progress` may be empty.
  Solver(Pool& pool, const RootFacts& root, const SearchOptions& options, const StopSignal& stop,
         const OnProgress& on_progress);
  ~Solver() { team_->Disband(); }

  SplitRule split_rule() const { return {options_, team_->size(), root_.grain}; }

  Findings<Move> Run(Algorithm& algorithm) &&;

 private:
  void TakeStep(const Step& step, int depth);
  void SolveOrDeepen();
  void SolveOrEstimate();
  void Solve(Allowance allowance = {});
  void Rehearse();
  void Deepen(int depth_limit, Allowance allowance = {});
  bool DeepenOnce();
  void Narrow(Bracket& bracket);

  // In solver_mates.cc.
  void RunToMate();
  void SeekMate(int depth_limit);
  void DeepenAndTest(int depth_limit);
  uint64_t NodesForTests(uint64_t deepened) const;
  void TestMates();
  bool TestMate(Value gamma);
  void LearnMates(const Bracket& full_width);

  Allowance ShareOfLimits(double share);
  bool halted() const { return team_->stop_reason() != StopReason::kRunning; }
  bool done() const { return solved_ || halted(); }
  StopReason FinalReason() const;
  Findings<Move> Summary();
  void ReportProgress();

  const Clock::time_point start_ = Clock::now();
  const RootFacts& root_;
  const SearchOptions& options_;
  const OnProgress& on_progress_;
  std::shared_ptr<Team> team_;
  Worker worker_;
  Algorithm* algorithm_ = nullptr;

  Bracket proven_;
  bool solved_ = false;  // The algorithm has settled `proven_`.
  Bracket rehearsal_;
  int rehearsed_ = 0;
  int depth_ = 0;  // The deepest completed.
  // From the last rehearsal if there was one, and else from that depth.
  Value estimate_;
  std::vector<Move> line_;
  Window estimate_window_;

  std::vector<ProbeRecord> probes_;
  bool recording_ = true;  // The probes for a watcher's estimate are no part of the result.
  ProbeRecord last_probe_;
  uint64_t probe_count_ = 0;
};

// The answer for a game that is over.
Findings<Move> FinishedGame(Value outcome);

}  // namespace cutnode
