#include "engine/analysis/selection.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "engine/analysis/skill.h"
#include "engine/report.h"
#include "games/quote.h"

namespace cutnode {
namespace {

absl::StatusOr<std::vector<Move>> ParseOnly(const Position& position,
                                            const std::vector<std::string>& names) {
  std::vector<Move> moves;
  for (size_t index = 0; index < names.size(); ++index) {
    const absl::StatusOr<Move> move = position.ParseMove(names[index]);
    if (!move.ok()) {
      return Prefixed(fmt::format("options.only_moves: move {}", index + 1), move.status());
    }
    if (std::ranges::count(moves, *move) == 0) moves.push_back(*move);
  }
  return moves;
}

Ranking SearchWhole(const Position& position, const Job& job, Owner& owner,
                    const OnRanking& on_progress) {
  OnProgress forward;
  if (on_progress) forward = [&](Findings<Move> best) { on_progress({std::move(best)}); };
  return {SearchRoot(std::move(*position.NewSolver(job, owner)), owner, forward)};
}

}  // namespace

absl::Status CheckSelection(const SearchRequest& request) {
  const Selection& selection = request.selection;
  if (selection.skill < 0 || selection.skill > kFullSkill) {
    return absl::InvalidArgumentError(
        fmt::format("options.skill: {} is out of range; use 1 to {}", selection.skill, kFullSkill));
  }
  if (selection.only.size() > kMaxScoredMoves) {
    return absl::InvalidArgumentError(
        fmt::format("options.only_moves: there are {}; give at most {}", selection.only.size(),
                    kMaxScoredMoves));
  }
  if (request.trace && !selection.plain()) {
    return absl::InvalidArgumentError(
        "options.trace: a trace shows one search, and all_moves, top_moves, only_moves, skill and "
        "seed make several; trace the position after a move");
  }
  if (request.proof && !selection.only.empty()) {
    return absl::InvalidArgumentError(
        "options.only_moves: a proof is of a position with all its moves; play the move, and prove "
        "the position after it");
  }
  return absl::OkStatus();
}

absl::StatusOr<MultiPv> MultiPvOf(const Position& position, const Selection& selection,
                                  std::vector<Move> moves) {
  if (moves.empty() && position.Width() > kMaxScoredMoves) {
    return absl::InvalidArgumentError(fmt::format(
        "position: it has {} moves, and at most {} can be scored; name some in only_moves",
        position.Width(), kMaxScoredMoves));
  }
  if (moves.empty()) moves = position.Moves();
  const size_t wanted = selection.top > 0 ? selection.top : selection.all ? moves.size() : 1;
  return MultiPv{.moves = std::move(moves), .wanted = wanted, .max_line = selection.max_move_line};
}

absl::StatusOr<SearchResult> SearchSelection(const Position& position, Job job,
                                             const Selection& selection,
                                             const ProgressCallback& on_progress) {
  if (position.reports_for_opponent()) job.ChangeSides();
  const bool plain = selection.plain() || position.Width() == 0;
  absl::StatusOr<std::vector<Move>> only = std::vector<Move>();
  if (!plain) only = ParseOnly(position, selection.only);
  if (!only.ok()) return only.status();

  const Reporter reporter(position, job, *only);
  const auto report = [&](Ranking ranking) {
    if (!selection.lists()) ranking.moves.clear();
    SearchResult result = reporter.Report(std::move(ranking));
    if (selection.weakened()) result.skill = selection.skill;
    return result;
  };
  OnRanking forward;
  if (on_progress) forward = [&](Ranking ranking) { on_progress(report(std::move(ranking))); };
  Owner owner = job.NewOwner(position.PollInterval());
  if (plain) return report(SearchWhole(position, job, owner, forward));

  const absl::StatusOr<MultiPv> multi_pv = MultiPvOf(position, selection, *only);
  if (!multi_pv.ok()) return multi_pv.status();
  if (selection.weakened()) {
    return report(
        ChooseAtLevel(position, job, *multi_pv, selection.skill, selection.seed, forward));
  }
  Ranking ranking = selection.lists() || !only->empty()
                        ? RankMoves(position, job, owner, *multi_pv, forward, forward != nullptr)
                        : SearchWhole(position, job, owner, forward);
  if (selection.seed != 0) BreakTie(position, job, owner, multi_pv->moves, selection.seed, ranking);
  return report(std::move(ranking));
}

}  // namespace cutnode
