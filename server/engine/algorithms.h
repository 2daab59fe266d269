// The list of algorithms, and how one is run on any game.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "classic/minimax.h"
#include "search/mtd.h"
#include "search/solver.h"

namespace cutnode {

struct AlgorithmInfo {
  std::string_view name;
  std::optional<Driver> driver;  // Without one, it is minimax.
};

// The default comes first.
inline constexpr std::array<AlgorithmInfo, 6> kAlgorithms = {{
    {"mtdf", Driver::kMtdf},
    {"mtdf-plain", Driver::kMtdfPlain},
    {"mt-sss", Driver::kMtSss},
    {"mt-dual", Driver::kMtDual},
    {"mtd-bisect", Driver::kMtdBisect},
    {"minimax", std::nullopt},
}};

// One search, all but its position. Values are for the side to move.
struct Job {
  Table& table;
  Pool& pool;
  AlgorithmInfo algorithm;
  SearchOptions options;
  const StopSignal& stop;
};

template <Game G>
Findings<Move> RunJob(const G& game, const typename G::State& root, Job job,
                      const OnProgress& on_progress = nullptr) {
  if (std::ranges::empty(game.LegalMoves(root))) return FinishedGame(game.Outcome(root).value());
  if (!job.algorithm.driver) job.options.threads = 1;
  const RootFacts facts = RootFacts::Of(game, root);
  Solver solver(job.pool, facts, job.options, job.stop, on_progress);
  if (!job.algorithm.driver) {
    Minimax<G> minimax(game, root);
    return std::move(solver).Run(minimax);
  }
  Mtd<G> mtd(game, root, *job.algorithm.driver, job.options, job.table.NewView(job.options.cold),
             solver.split_rule());
  return std::move(solver).Run(mtd);
}

}  // namespace cutnode
