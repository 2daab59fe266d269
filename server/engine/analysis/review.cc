#include "engine/analysis/review.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/analysis/selection.h"
#include "engine/report.h"

namespace cutnode {
namespace {

// How far a move must lower the winning chances, which run from -1 for a loss to 1 for a win.
struct Drops {
  double inaccuracy;
  double mistake;
  double blunder;
};

constexpr Drops kUsualDrops{0.15, 0.3, 0.6};
// Chess players know the marks of the chess sites. Those are for people, who need a greater lead
// than an engine to be sure of a win, and so for whom it still matters whether it is 4 pawns or 9.
// The lead is the least-squares fit of our estimates to those sites' chances: see docs/analysis.md.
constexpr Drops kChessDrops{0.1, 0.2, 0.3};
constexpr double kChessLead = 450;

constexpr double kDropThatHalvesAccuracy = 0.3;

double Chances(const Findings<Move>& found, double clear_lead) {
  if (found.bounds.lower > 0) return 1;
  return found.bounds.upper < 0 ? -1 : std::tanh(found.estimate / clear_lead);
}

// Whether a score rests on a proof that looks further than estimates of `depth` do. A rival's
// estimate then says nothing against it: looked at as closely, the rival may be no better.
bool OutrunsEstimates(const Position& position, const Findings<Move>& score, int depth) {
  if (position.ends_in_mate()) return false;  // A mate is proven only once deepening has seen it.
  const auto [lower, upper] = score.bounds;
  const bool result_known = position.has_winner() && (lower >= 0 || upper <= 0);
  const bool at_a_bound =
      score.estimate == static_cast<double>(lower) || score.estimate == static_cast<double>(upper);
  if (!result_known && !at_a_bound) return false;
  const std::optional<int> plies = position.MeaningOf(score.value).plies;
  return !plies || *plies > depth;
}

// Whether the two scores may be compared as numbers.
bool OnOneScale(const Position& position, const Findings<Move>& one, const Findings<Move>& other) {
  if (one.bounds.exact() && other.bounds.exact()) return true;
  const int depth = one.bounds.exact() ? other.depth : one.depth;
  return !OutrunsEstimates(position, one, depth) && !OutrunsEstimates(position, other, depth);
}

// How far the move played lowers the winning chances. `proven` is the least that the position is
// worth.
double DropInChances(const Position& position, Value proven, const Findings<Move>& best,
                     const Findings<Move>& played) {
  const Value most = played.bounds.upper;
  const auto sign = [](Value value) { return std::clamp<Value>(value, -1, 1); };
  const auto sure = static_cast<double>(std::max<Value>(sign(proven) - sign(most), 0));
  if (!OnOneScale(position, best, played) || played.estimate >= best.estimate) return sure;
  double lead = position.ends_in_mate() ? kChessLead : position.MeaningOf(0).clear_lead;
  if (lead == 0) lead = std::max({std::abs(best.estimate), std::abs(played.estimate), 1.0});
  return std::max(sure, Chances(best, lead) - Chances(played, lead));
}

Mark MarkOf(const Position& position, Value proven, const Findings<Move>& best,
            const Findings<Move>& played) {
  const bool surely_worse = played.bounds.upper < proven;
  if (!position.has_winner()) {
    if (surely_worse) return Mark::kMistake;
    const bool worse = OnOneScale(position, best, played) && played.estimate < best.estimate;
    return worse ? Mark::kInaccuracy : Mark::kNone;
  }
  const double drop = DropInChances(position, proven, best, played);
  const Drops& least = position.ends_in_mate() ? kChessDrops : kUsualDrops;
  if (drop >= least.blunder) return Mark::kBlunder;
  if (drop >= least.mistake) return Mark::kMistake;
  return drop >= least.inaccuracy || surely_worse ? Mark::kInaccuracy : Mark::kNone;
}

std::optional<double> AccuracyOf(const Position& position, Value proven, const Findings<Move>& best,
                                 const Findings<Move>& played) {
  if (!position.has_winner()) return std::nullopt;
  return 100 * std::exp2(-DropInChances(position, proven, best, played) / kDropThatHalvesAccuracy);
}

Ranking RankWithPlayed(const Position& position, Job job, MultiPv multi_pv, Move played) {
  Owner owner = job.NewOwner(position.PollInterval());
  if (multi_pv.moves.empty()) {  // The players went on, though neither could mate.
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
  if (request.perft_depth) field = "perft_depth";
  if (field == nullptr) return absl::OkStatus();
  return absl::InvalidArgumentError(std::string("options.") + field +
                                    ": a review has no use for it; leave it out");
}

absl::StatusOr<MoveReview> ReviewMove(Position& game, size_t number, const Job& job,
                                      const Selection& selection) {
  if (game.GameLength() == 0) {
    return absl::InvalidArgumentError("position: it has no moves to review; give a game's moves");
  }
  number = std::min(number, game.GameLength());
  const Move move = game.Rewind(number - 1);
  absl::StatusOr<MultiPv> multi_pv = MultiPv{};
  if (game.Width() > 0) multi_pv = MultiPvOf(game, selection);
  if (!multi_pv.ok()) return multi_pv.status();
  Ranking ranking = RankWithPlayed(game, job, *multi_pv, move);
  Findings<Move>& overall = ranking.overall;
  const Findings<Move> best = ranking.moves.front();
  const Findings<Move> played =
      *std::ranges::find(ranking.moves, move, [](const auto& found) { return found.line.front(); });
  ranking.moves.resize(selection.lists() ? std::min(multi_pv->wanted, ranking.moves.size()) : 0);

  // No other move is advised unless something shows it to be better.
  const bool unmatched = best.line.front() != move && !OnOneScale(game, best, played);
  if (unmatched && played.estimate >= static_cast<double>(overall.bounds.lower)) {
    overall.value = played.value;
    overall.estimate = played.estimate;
    overall.line = played.line;
  }
  const bool measured = !unmatched || played.bounds.upper < overall.bounds.lower;
  const Reporter reporter(game, job);
  return MoveReview{.number = number,
                    .player = game.Mover(),
                    .side = game.SideName(game.Mover()),
                    .played = reporter.Score(played),
                    .loss = measured ? std::max(overall.estimate - played.estimate, 0.0) : 0,
                    .proven = overall.bounds.exact() && played.bounds.exact(),
                    .mark = MarkOf(game, overall.bounds.lower, best, played),
                    .result = reporter.Report(ranking),
                    .accuracy = AccuracyOf(game, overall.bounds.lower, best, played),
                    .tags = number == 1 ? game.Tags() : PgnTags()};
}

}  // namespace cutnode
