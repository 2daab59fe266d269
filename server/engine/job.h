// The list of algorithms, and how one is run on any game.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "classic/game_view.h"
#include "classic/methods.h"
#include "classic/minimax.h"
#include "classic/trace/trace.h"
#include "classic/tree_memory.h"
#include "search/mtd.h"
#include "search/planner.h"
#include "search/selective/mate_solver.h"

namespace cutnode {

// A game that ends in mate includes search/selective/selective_mtd.h, which no other needs.
template <class G>
class SelectiveMtd;
struct Experience;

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
  Owner NewOwner(int poll_interval) const;
  // The same job for the other side: for Max, whom trees report for, or after a move.
  void ChangeSides();
  // Starts the search from what a book has of its root.
  void TakeFromBook(Bounds known, RootFacts& root);

  Table& table;
  Pool& pool;
  AlgorithmInfo algorithm;
  SearchOptions options;
  const StopSignal& stop;
  classic::TreeBudget* tree_budget = nullptr;  // Without one, the search has the default to itself.
  Trace* trace = nullptr;                      // If wanted.
  // The papers' Max, whom traces speak for, is the side to move unless this is set.
  bool max_is_opponent = false;
  std::optional<int> mate_limit;  // These two are as in MateSolver::Setting.
  bool only_mates_count = false;
  bool tablebases = false;  // Whether a selective search consults endgame tablebases.
  std::shared_ptr<Experience> experience;  // If several selective searches share it.
  // Copies of a job share this view, even when it is cold.
  Table::View view = table.NewView(options.cold);
};

// The papers' algorithms, and every traced search. They are compiled once for all games.
std::unique_ptr<Algorithm> NewAlgorithmOnView(std::unique_ptr<classic::GameView> view, Value scale,
                                              const Job& job, Owner& owner);

// `game` and `owner` must outlive the solver.
template <Game G>
std::unique_ptr<Solver> NewSolver(const G& game, const typename G::State& root, Job job,
                                  Owner& owner) {
  RootFacts facts = RootFacts::Of(game, root);
  const std::optional<Driver> driver = job.algorithm.driver;
  // Whoever sets a depth wants the estimate at that depth.
  if (job.options.limits.depth.value_or(facts.length) < facts.length) job.options.book = nullptr;
  if (job.options.book != nullptr && facts.first_move) {
    job.TakeFromBook(job.options.book->LookUp(game, root), facts);
  }
  std::unique_ptr<Algorithm> algorithm;
  [[maybe_unused]] bool selective = false;
  if (job.algorithm.method != nullptr || job.trace != nullptr) {
    algorithm = NewAlgorithmOnView(std::make_unique<classic::GameViewOf<G>>(game, root),
                                   facts.scale, job, owner);
  } else if (!driver) {
    algorithm = std::make_unique<Minimax<G>>(game, root, job.options.limits.depth);
  } else if (EndsInMate<G> && driver == Driver::kMtdf) {
    if constexpr (EndsInMate<G>) {
      auto mtd = std::make_unique<SelectiveMtd<G>>(
          game, root, job.options, job.view, owner.split_rule(), job.experience, job.tablebases);
      if (mtd->tablebase()) facts.estimate = mtd->tablebase()->value;
      algorithm = std::move(mtd);
      selective = true;
    }
  } else {
    algorithm =
        std::make_unique<Mtd<G>>(game, root, *driver, job.options, job.view, owner.split_rule());
  }
  if constexpr (EndsInMate<G>) {
    const MateSolver::Setting setting{game.Ply(root), selective, job.mate_limit,
                                      job.only_mates_count};
    return std::make_unique<MateSolver>(owner, facts, std::move(algorithm), job.options, setting);
  }
  return std::make_unique<Solver>(owner, facts, std::move(algorithm), job.options);
}

}  // namespace cutnode
