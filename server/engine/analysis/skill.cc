#include "engine/analysis/skill.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <utility>

namespace cutnode {
namespace {

struct Level {
  int depth;
  uint64_t polls;  // A limit on the nodes, for games where the depth is costly.
  // A move that is worse by this much merit is played 1/e times as often.
  double temperature;
};

// `./run bench skill` measures the steps between them.
constexpr std::array<Level, kFullSkill - 1> kLevels = {{
    {1, 100, 8.0},
    {1, 100, 2.0},
    {2, 200, 1.0},
    {2, 400, 0.5},
    {3, 800, 0.3},
    {4, 1'500, 0.2},
    {6, 3'000, 0.12},
    {8, 8'000, 0.06},
    {12, 30'000, 0.02},
}};

constexpr size_t kLevelTableBytes = size_t{2} << 20;

// A number between 0 and 1 for each move of a position, which only the seed changes.
class Lots {
 public:
  Lots(const Position& position, uint64_t seed) : key_(MakeKey(seed, 0)) {
    for (const unsigned char letter : position.Text()) key_ = Extend(key_, letter);
  }

  double Of(Move move) const {
    return std::ldexp(static_cast<double>(Extend(key_, move).index >> 12) + 0.5, -52);
  }

 private:
  Key key_;
};

// Adding Gumbel noise to each merit and taking the greatest chooses by their softmax.
void Choose(const Position& position, const Lots& lots, double temperature, Ranking& ranking) {
  const std::vector<Findings<Move>>& moves = ranking.moves;
  double lead = position.MeaningOf(0).clear_lead;
  if (lead == 0) lead = std::max((moves.front().estimate - moves.back().estimate) / 4, 1e-9);
  const double level = position.has_winner() ? 0 : moves.front().estimate;
  const auto appeal = [&](const Findings<Move>& move) {
    const double merit = std::asinh((move.estimate - level) / lead);
    return merit - temperature * std::log(-std::log(lots.Of(move.line.front())));
  };
  const Findings<Move>& chosen = *std::ranges::max_element(moves, {}, appeal);
  // Whoever goes for a win takes the fastest, or a game with repetition might never end.
  const bool wins = chosen.value > 0 && position.MeaningOf(chosen.value).plies;
  ranking.choice = wins ? moves.front().line : chosen.line;
}

}  // namespace

Ranking ChooseAtLevel(const Position& position, const Job& job, MultiPv multi_pv, int level,
                      uint64_t seed, const OnRanking& on_progress) {
  const Level& player = kLevels[level - 1];
  // One thread and a table of its own make every node of the search repeat. The thread-local
  // cache outlasts it, so its keys are salted afresh.
  const absl::StatusOr<std::unique_ptr<Table>> table = Table::Create(kLevelTableBytes);
  if (!table.ok()) throw std::bad_alloc();
  Job alone{**table, job.pool, job.algorithm, job.options, job.stop, job.tree_budget};
  alone.mate_limit = job.mate_limit;
  alone.view = alone.table.NewView(/*cold=*/true)
                   .Within(Extend(job.table.NewView(/*cold=*/true).Salted({}), 1));
  alone.options.threads = 1;
  alone.options.book = nullptr;
  multi_pv.max_line = SIZE_MAX;  // Any of them may become the result's own.
  Limits& limits = alone.options.limits;
  limits.depth = std::min(limits.depth.value_or(player.depth), player.depth);
  const uint64_t nodes =
      std::max<uint64_t>(player.polls * position.PollInterval(), multi_pv.moves.size());
  limits.nodes = std::min(limits.nodes.value_or(UINT64_MAX), nodes);

  const size_t wanted = std::exchange(multi_pv.wanted, multi_pv.moves.size());
  const Lots lots(position, seed);
  const auto choose = [&](Ranking ranking) {
    Choose(position, lots, player.temperature, ranking);
    ranking.moves.resize(std::min(wanted, ranking.moves.size()));
    return ranking;
  };
  OnRanking forward;
  if (on_progress) forward = [&](Ranking ranking) { on_progress(choose(std::move(ranking))); };
  Owner owner = alone.NewOwner(position.PollInterval());
  return choose(RankMoves(position, alone, owner, multi_pv, forward));
}

void BreakTie(const Position& position, Job job, Owner& owner, std::vector<Move> moves,
              uint64_t seed, Ranking& ranking) {
  Findings<Move>& best = ranking.overall;
  // A selective search gives no estimate that another could be held against.
  const bool comparable = best.stop_reason == StopReason::kDepth && !position.ends_in_mate();
  if (best.stop_reason != StopReason::kSolved && !comparable) return;
  if (best.bounds.exact()) job.options.window = {best.value - 1, best.value + 1};
  const Lots lots(position, seed);
  std::ranges::sort(moves, {}, [&](Move move) { return lots.Of(move); });
  for (const Move move : moves) {
    if (move == best.line.front() || owner.halted()) return;
    const Findings<Move> rival = RankMoves(position, job, owner, {.moves = {move}}).overall;
    owner.WriteCosts(best);
    if (rival.stop_reason == best.stop_reason && rival.estimate == best.estimate) {
      ranking.choice = rival.line;
      return;
    }
  }
}

}  // namespace cutnode
