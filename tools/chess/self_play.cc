#include "self_play.h"

#include <atomic>
#include <cmath>
#include <cstdlib>
#include <random>
#include <thread>
#include <vector>

#include "games/chess/family.h"
#include "search/parallel/pool.h"
#include "search/selective/mate_solver.h"
#include "search/selective/selective_mtd.h"

namespace cutnode::chess {
namespace {

constexpr int kRandomPlies = 7;  // Or one more.
constexpr int kMaxPlies = 220;
constexpr int kMaxDepth = 30;
constexpr Value kDecisiveLead = 700;
constexpr int kDeadClock = 40;
// The game's later course is this much of a target, and the position's own estimate the rest.
constexpr double kHindsight = 0.75;
constexpr size_t kTableBytes = size_t{2} << 20;

// Chess as another model sees it.
struct Trainee : Chess {
  Value Evaluate(const State& state) const {
    return chess::Evaluate(state, model->weights, model->network);
  }

  const Model* model;
};

// Plays both sides of one game. It only deepens: tests for mate would cost more than they teach.
struct Player {
  Solver::Iteration Think(const Chess::State& state) const {
    const SearchOptions options;
    const StopSignal stop;
    Owner owner(pool, options, stop, Chess::PollInterval());
    auto mtd = std::make_unique<SelectiveMtd<Trainee>>(
        game, state, options, table, owner.split_rule(), experience, /*tablebases=*/false);
    MateSolver solver(owner, RootFacts::Of(game, state), std::move(mtd), options,
                      {.ply = state.ply, .selective = true});
    for (int depth = 1; depth <= kMaxDepth; ++depth) {
      solver.Deepen(depth);
      if (owner.nodes() >= nodes) break;
    }
    return solver.deepest();
  }

  const Trainee& game;
  Pool& pool;
  Table::View table;
  uint64_t nodes;
  std::shared_ptr<Experience> experience = std::make_shared<Experience>();
};

std::vector<Sample> PlayGame(const Player& player, uint64_t seed) {
  std::mt19937_64 random(seed);
  Words start(kStartFen);
  Chess::State state{*TakeFen(start)};
  std::vector<Sample> samples;
  Value last = 0;  // For the side to move in `state`.
  for (int ply = 0; ply < kMaxPlies && state.clock < kDeadClock; ++ply) {
    const MoveList moves = Chess::LegalMoves(state);
    if (moves.empty()) {
      last = *Chess::Outcome(state);
      break;
    }
    Move move = moves[random() % moves.size()];
    if (ply >= kRandomPlies + static_cast<int>(seed % 2)) {
      const Solver::Iteration found = player.Think(state);
      last = found.estimate;
      if (std::abs(last) >= kDecisiveLead) break;
      move = found.line.front();
      if (!Chess::InCheck(state) && Chess::Gain(state, move) == 0) {
        samples.push_back({state.board, state.clock, Expectation(static_cast<double>(last))});
      }
    }
    state = Chess::AsRoot(Chess::Play(state, move));
  }
  const auto for_white = [](const Board& board, double share) {
    return board.mover == kWhite ? share : 1 - share;
  };
  const bool decided = std::abs(last) >= kDecisiveLead;
  double target = decided ? for_white(state.board, last > 0 ? 1 : 0) : 0.5;
  for (size_t index = samples.size(); index-- > 0;) {
    Sample& sample = samples[index];
    target = std::lerp(for_white(sample.board, sample.target), target, kHindsight);
    sample.target = for_white(sample.board, target);
  }
  return samples;
}

}  // namespace

std::vector<Sample> PlayGames(const Model& model, uint64_t first_seed, uint64_t games,
                              uint64_t nodes) {
  const Trainee trainee{{}, &model};
  std::vector<std::vector<Sample>> by_game(games);
  std::atomic<uint64_t> next = 0;
  const auto play = [&] {
    Pool pool(1);
    const std::unique_ptr<Table> table = Table::Create(kTableBytes).value();
    for (uint64_t game = next++; game < games; game = next++) {
      const Player player{trainee, pool, table->NewView(/*cold=*/true), nodes};
      by_game[game] = PlayGame(player, first_seed + game);
    }
  };
  std::vector<std::jthread> threads(std::max(std::thread::hardware_concurrency(), 1U));
  for (std::jthread& thread : threads) thread = std::jthread(play);
  threads.clear();
  std::vector<Sample> samples;
  for (const std::vector<Sample>& game : by_game) {
    samples.insert(samples.end(), game.begin(), game.end());
  }
  return samples;
}

}  // namespace cutnode::chess
