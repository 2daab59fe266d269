#include "self_play.h"

#include <cmath>
#include <cstdlib>
#include <random>
#include <vector>

#include "games/chess/family.h"
#include "search/parallel/pool.h"
#include "search/planner.h"
#include "search/selective/mate_solver.h"
#include "search/selective/selective_mtd.h"

namespace cutnode::chess {
namespace {

constexpr int kRandomPlies = 7;  // Or one more.
constexpr int kMaxPlies = 220;
constexpr Value kDecisiveLead = 800;
constexpr int kDeadClock = 40;
// The game's later course is this much of a target, and the position's own estimate the rest.
constexpr double kHindsight = 0.88;
constexpr size_t kTableBytes = size_t{2} << 20;

// Chess as other weights see it.
struct Trainee : Chess {
  Value Evaluate(const State& state) const { return chess::Evaluate(state, *weights); }

  const Weights* weights;
};

Findings<Move> Think(const Trainee& game, const Chess::State& state, Pool& pool, Table::View table,
                     uint64_t nodes) {
  const SearchOptions options{.limits = {.nodes = nodes}};
  const StopSignal stop;
  Owner owner(pool, options, stop, Chess::PollInterval());
  auto mtd = std::make_unique<SelectiveMtd<Trainee>>(
      game, state, options, table, owner.split_rule(), nullptr, /*tablebases=*/false);
  return SearchRoot(MateSolver(owner, RootFacts::Of(game, state), std::move(mtd), options,
                               {.ply = state.ply, .selective = true}),
                    owner);
}

void PlayGame(const Trainee& game, uint64_t seed, Pool& pool, Table::View table, uint64_t nodes,
              std::vector<Sample>& samples) {
  std::mt19937_64 random(seed);
  Words start(kStartFen);
  Chess::State state{*TakeFen(start)};
  std::vector<std::pair<Position, Value>> quiet;
  Value last = 0;  // For the side to move in `state`.
  for (int ply = 0; ply < kMaxPlies && state.clock < kDeadClock; ++ply) {
    const MoveList moves = Chess::LegalMoves(state);
    if (moves.empty()) {
      last = *Chess::Outcome(state);
      break;
    }
    Move move = moves[random() % moves.size()];
    if (ply >= kRandomPlies + static_cast<int>(seed % 2)) {
      const Findings<Move> found = Think(game, state, pool, table, nodes);
      last = found.value;
      if (std::abs(last) >= kDecisiveLead) break;
      move = found.line.front();
      if (!Chess::InCheck(state) && Chess::Gain(state, move) == 0) quiet.emplace_back(state, last);
    }
    state = Chess::AsRoot(Chess::Play(state, move));
  }
  const auto for_white = [](const Position& position, double share) {
    return position.board.mover == kWhite ? share : 1 - share;
  };
  const bool decided = std::abs(last) >= kDecisiveLead;
  double target = decided ? for_white(state, last > 0 ? 1 : 0) : 0.5;
  for (; !quiet.empty(); quiet.pop_back()) {
    const auto& [position, estimate] = quiet.back();
    target = std::lerp(for_white(position, Expectation(static_cast<double>(estimate))), target,
                       kHindsight);
    samples.push_back({position, for_white(position, target)});
  }
}

}  // namespace

std::vector<Sample> PlayGames(const Weights& weights, uint64_t first_seed, uint64_t games,
                              uint64_t nodes) {
  const Trainee game{{}, &weights};
  std::vector<Sample> samples;
  Pool pool(1);
  const std::unique_ptr<Table> table = Table::Create(kTableBytes).value();
  for (uint64_t played = 0; played < games; ++played) {
    PlayGame(game, first_seed + played, pool, table->NewView(/*cold=*/true), nodes, samples);
  }
  return samples;
}

}  // namespace cutnode::chess
