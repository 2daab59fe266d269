// Othello's work at a node, on each path.
#include <benchmark/benchmark.h>

#include <cstddef>
#include <random>
#include <vector>

#include "games/othello/game.h"

namespace cutnode::othello {
namespace {

// Too many for the branch predictor to learn.
constexpr size_t kPositions = 8192;

// From random games, each with a move to play.
std::vector<Position> PositionsWith(int empty) {
  std::vector<Position> positions;
  std::mt19937 random(1);
  while (positions.size() < kPositions) {
    Position position = kStart;
    while (position.empty > empty && !Rules::Outcome(position)) {
      const MoveList moves = Rules::LegalMoves(position);
      position = Rules::Play(position, moves.begin()[random() % std::ranges::size(moves)]);
    }
    if (position.moves != 0) positions.push_back(position);
  }
  return positions;
}

template <class Kernel>
void Measure(benchmark::State& state, Path path, int empty, Kernel kernel) {
  if (path == Path::kVector && FastestPath() != path) {
    state.SkipWithError("this processor has no vector path");
    return;
  }
  const Othello game(path);
  const std::vector<Position> positions = PositionsWith(empty);
  size_t count = 0;
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(kernel(game, positions[++count % kPositions]));
  }
}

template <Path kPath>
void OthelloLastMoves(benchmark::State& state) {
  Measure(state, kPath, kKernelSquares, [](const Othello& game, const Position& position) {
    return game.SolveLastMoves(position, 1);
  });
}

template <Path kPath>
void OthelloExpand(benchmark::State& state) {
  Measure(state, kPath, kMinRankedSquares - 1, [](const Othello& game, const Position& position) {
    Expansion children;
    const Verdict verdict = game.Expand(position, 1, children);
    benchmark::DoNotOptimize(&children);
    return verdict;
  });
}

template <Path kPath>
void OthelloEvaluate(benchmark::State& state) {
  Measure(state, kPath, kMinRankedSquares,
          [](const Othello& game, const Position& position) { return game.Evaluate(position); });
}

BENCHMARK(OthelloLastMoves<Path::kVector>);
BENCHMARK(OthelloLastMoves<Path::kPortable>);
BENCHMARK(OthelloExpand<Path::kVector>);
BENCHMARK(OthelloExpand<Path::kPortable>);
BENCHMARK(OthelloEvaluate<Path::kVector>);
BENCHMARK(OthelloEvaluate<Path::kPortable>);

}  // namespace
}  // namespace cutnode::othello
