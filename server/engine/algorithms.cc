#include "engine/algorithms.h"

#include <memory>
#include <utility>

#include "classic/recorder.h"
#include "classic/serial.h"
#include "classic/traced.h"
#include "classic/walk.h"

namespace cutnode {
namespace {

using classic::Walk;

Findings<Move> SearchWalk(Walk& walk, const RootFacts& facts, const Job& job,
                          const OnProgress& on_progress) {
  Solver solver(job.pool, facts, job.options, job.stop, on_progress);
  classic::TreeBudget own_budget;
  std::unique_ptr<Algorithm> algorithm;
  std::unique_ptr<Algorithm> relief;
  if (job.algorithm.method != nullptr) {
    algorithm = std::make_unique<classic::Serial>(
        job.algorithm.method, walk, job.tree_budget != nullptr ? *job.tree_budget : own_budget);
  } else if (job.algorithm.driver) {
    algorithm = classic::WatchedMtd(walk, *job.algorithm.driver, job.options,
                                    job.table.NewView(/*cold=*/true), solver.split_rule());
    relief = walk.view().MakeMtd(*job.algorithm.driver, job.options,
                                 job.table.NewView(/*cold=*/true), solver.split_rule());
  } else {
    algorithm = classic::WatchedMinimax(walk, job.options.limits.depth);
  }
  if (job.trace == nullptr) return std::move(solver).Run(*algorithm);
  classic::Traced traced(*algorithm, walk, relief.get());
  return std::move(solver).Run(traced);
}

}  // namespace

Findings<Move> RunJobOnView(classic::GameView& view, Job job, const OnProgress& on_progress) {
  job.options.threads = 1;
  job.options.parallel_probes = 1;
  const bool over = view.Width(0) == 0;
  const RootFacts facts = over ? RootFacts{} : view.Facts();
  classic::Recorder recorder;
  Walk walk(view, job.max_is_opponent ? Opponent(view.Mover(0)) : view.Mover(0), facts.scale,
            job.algorithm.method != nullptr ? Walk::Clamps::kInherited : Walk::Clamps::kOwn,
            job.trace != nullptr ? &recorder : nullptr);

  Findings<Move> findings =
      over ? FinishedGame(view.Outcome(0).value()) : SearchWalk(walk, facts, job, on_progress);
  if (job.trace != nullptr) {
    *job.trace = std::move(recorder).Finish(walk, findings.line, /*cheap_leaves=*/facts.grain > 1);
  }
  return findings;
}

}  // namespace cutnode
