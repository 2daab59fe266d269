// Searching a game of the test's own, as the engine would.
#pragma once

#include <utility>

#include "engine/job.h"
#include "search/parallel/pool.h"

namespace cutnode {

template <Game G>
Findings<Move> RunJob(const G& game, const typename G::State& root, const Job& job,
                      const OnProgress& on_progress = nullptr) {
  Owner owner = job.NewOwner(PollIntervalOf(game));
  return SearchRoot(std::move(*NewSolver(game, root, job, owner)), owner, on_progress);
}

}  // namespace cutnode
