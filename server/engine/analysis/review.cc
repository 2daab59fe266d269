#include "engine/analysis/review.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/analysis/selection.h"
#include "engine/report.h"

namespace cutnode {
namespace {

// How far a move must lower the chances, which run from -1 for a loss to 1 for a win. Each mark
// takes twice the drop of the one before.
constexpr double kInaccuracyDrop = 0.15;
constexpr double kMistakeDrop = 0.3;
constexpr double kBlunderDrop = 0.6;

double Chances(const Findings<Move>& found, double clear_lead) {
  if (found.bounds.lower > 0) return 1;
  return found.bounds.upper < 0 ? -1 : std::tanh(found.estimate / clear_lead);
}

Mark MarkOf(const Position& position, const Findings<Move>& best, const Findings<Move>& played) {
  if (played.estimate >= best.estimate) return Mark::kNone;
  const bool surely_worse = played.bounds.upper < best.bounds.lower;
  if (!position.has_winner()) return surely_worse ? Mark::kMistake : Mark::kInaccuracy;
  if (surely_worse && played.bounds.upper <= 0 && best.bounds.lower >= 0) return Mark::kBlunder;

  double lead = position.MeaningOf(0).clear_lead;
  if (lead == 0) lead = std::max({std::abs(best.estimate), std::abs(played.estimate), 1.0});
  const double drop = Chances(best, lead) - Chances(played, lead);
  if (drop >= kBlunderDrop) return Mark::kBlunder;
  if (drop >= kMistakeDrop) return Mark::kMistake;
  return drop >= kInaccuracyDrop || surely_worse ? Mark::kInaccuracy : Mark::kNone;
}

Ranking RankWithPlayed(const Position& position, Job job, MultiPv multi_pv, Move played) {
  Owner owner = job.NewOwner(position.PollInterval());
  if (multi_pv.moves.empty()) {  // The players went on past a draw that either could have claimed.
    Findings<Move> over = SearchRoot(std::move(*position.NewSolver(job, owner)), owner);
    return {over, {Findings<Move>(over).WithLine(std::vector{played})}};
  }
  std::erase(multi_pv.moves, played);
  multi_pv.moves.insert(multi_pv.moves.begin(), played);
  multi_pv.keeps_first = true;
  job.options.guess.reset();  // One guess cannot fit a whole game.
  return RankMoves(position, job, owner, multi_pv);
}

}  // namespace

absl::Status CheckReview(const SearchRequest& request) {
  const Selection& selection = request.selection;
  const char* field = nullptr;
  if (request.options.window != Window{}) field = "window";
  if (!selection.only.empty()) field = "only_moves";
  if (selection.weakened()) field = "skill";
  if (request.mate_limit) field = "mate_limit";
  if (request.trace) field = "trace";
  if (field == nullptr) return absl::OkStatus();
  return absl::InvalidArgumentError(std::string("options.") + field +
                                    ": a review has no use for it; leave it out");
}

absl::StatusOr<MoveReview> ReviewMove(const Position& game, size_t number, const Job& job,
                                      const Selection& selection) {
  if (game.history().empty()) {
    return absl::InvalidArgumentError("position: it has no moves to review; give a game's moves");
  }
  number = std::min(number, game.history().size());
  const Move move = game.history()[number - 1];
  const std::unique_ptr<Position> position = game.Before(number - 1);
  absl::StatusOr<MultiPv> multi_pv = MultiPv{};
  if (position->Width() > 0) multi_pv = MultiPvOf(*position, selection);
  if (!multi_pv.ok()) return multi_pv.status();
  Ranking ranking = RankWithPlayed(*position, job, *multi_pv, move);
  const Findings<Move> played =
      *std::ranges::find(ranking.moves, move, [](const auto& found) { return found.line.front(); });
  ranking.moves.resize(selection.lists() ? std::min(multi_pv->wanted, ranking.moves.size()) : 0);

  const Reporter reporter(*position);
  return MoveReview{.number = number,
                    .player = position->Mover(),
                    .side = position->SideName(position->Mover()),
                    .played = reporter.Score(played),
                    .loss = ranking.overall.estimate - played.estimate,
                    .proven = ranking.overall.bounds.exact() && played.bounds.exact(),
                    .mark = MarkOf(*position, ranking.overall, played),
                    .result = reporter.Report(ranking)};
}

}  // namespace cutnode
