// The list of algorithms, and how one is run on any game.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "classic/game_view.h"
#include "classic/methods.h"
#include "classic/minimax.h"
#include "classic/trace.h"
#include "classic/tree_memory.h"
#include "search/mtd.h"
#include "search/solver.h"

namespace cutnode {

// With neither a driver nor a method, it is minimax.
struct AlgorithmInfo {
  std::string_view name;
  std::optional<Driver> driver;
  classic::Method method = nullptr;
};

// The default comes first.
inline constexpr std::array<AlgorithmInfo, 12> kAlgorithms = {{
    {"mtdf", Driver::kMtdf},
    {"mtdf-plain", Driver::kMtdfPlain},
    {"mt-sss", Driver::kMtSss},
    {"mt-dual", Driver::kMtDual},
    {"mtd-bisect", Driver::kMtdBisect},
    {"alphabeta", std::nullopt, classic::AlphaBeta},
    {"pvs", std::nullopt, classic::Pvs},
    {"sss", std::nullopt, classic::Sss},
    {"sss2", std::nullopt, classic::Sss2},
    {"mt-sss-alive", std::nullopt, classic::MtSssAlive},
    {"pns", std::nullopt, classic::ProofNumberSearch},
    {"minimax", std::nullopt},
}};

// One search, all but its position. Values are for the side to move.
struct Job {
  Table& table;
  Pool& pool;
  AlgorithmInfo algorithm;
  SearchOptions options;
  const StopSignal& stop;
  classic::TreeBudget* tree_budget = nullptr;  // Without one, the search has the default to itself.
  Trace* trace = nullptr;                      // If wanted.
  // The papers' Max, whom traces speak for, is the side to move unless this is set.
  bool max_is_opponent = false;
  // Copies of a cold job find what each other store.
  Table::View view = table.NewView(options.cold);
};

// The part of RunJob that is compiled once: the papers' algorithms, and every traced search.
Findings<Move> RunJobOnView(classic::GameView& view, Job job, const OnProgress& on_progress);

template <Game G>
Findings<Move> RunJob(const G& game, const typename G::State& root, Job job,
                      const OnProgress& on_progress = nullptr) {
  if (job.algorithm.method != nullptr || job.trace != nullptr) {
    classic::GameViewOf<G> view(game, root);
    return RunJobOnView(view, job, on_progress);
  }
  if (std::ranges::empty(game.LegalMoves(root))) return FinishedGame(game.Outcome(root).value());
  if (!job.algorithm.driver) job.options.threads = 1;
  const RootFacts facts = RootFacts::Of(game, root);
  Solver solver(job.pool, facts, job.options, job.stop, on_progress);
  if (!job.algorithm.driver) {
    Minimax<G> minimax(game, root, job.options.limits.depth);
    return std::move(solver).Run(minimax);
  }
  if constexpr (Tactical<G>) {
    if (job.algorithm.driver == Driver::kMtdf) {
      MtdOver<G, SelectiveProbe<G>> mtd(game, root, Driver::kSelective, job.options, job.view,
                                        solver.split_rule());
      return std::move(solver).Run(mtd);
    }
  }
  Mtd<G> mtd(game, root, *job.algorithm.driver, job.options, job.view, solver.split_rule());
  return std::move(solver).Run(mtd);
}

}  // namespace cutnode
