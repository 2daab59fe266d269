// Connect Four's work at a node, on 7x6 and 9x5 in one word, and on 9x7 in two.
#include <benchmark/benchmark.h>

#include <cstddef>
#include <random>
#include <type_traits>
#include <vector>

#include "games/connect4/game.h"

namespace cutnode::connect4 {
namespace {

template <class B>
constexpr Size kSizeOf = std::is_same_v<B, SmallBoard>    ? Size{7, 6}
                         : std::is_same_v<B, PackedBoard> ? Size{9, 5}
                         : std::is_same_v<B, WideBoard>   ? Size{10, 6}
                                                          : Size{9, 9};

// Too many for the branch predictor to learn.
constexpr size_t kSamples = 8192;

template <class B>
struct Sample {
  typename Connect4<B>::State state;
  Move move;
};

// Positions of random games that a glance does not decide, each with a legal move.
template <class B>
std::vector<Sample<B>> Samples(const Connect4<B>& game) {
  std::vector<Sample<B>> samples;
  std::mt19937 random(1);
  auto state = game.Start();
  while (samples.size() < kSamples) {
    const Columns moves = game.LegalMoves(state);
    const Move move = moves.begin()[random() % std::ranges::size(moves)];
    const auto next = game.Play(state, move);
    if (!game.Outcome(next) && !game.StaticBounds(next).exact()) {
      samples.push_back({state, move});
      state = next;
    } else if (random() % 8 == 0) {
      state = game.Start();
    }
  }
  return samples;
}

template <class B, class Kernel>
void Measure(benchmark::State& state, Path path, Kernel kernel) {
  const Connect4<B> game(kSizeOf<B>, path);
  const std::vector<Sample<B>> samples = Samples(game);
  size_t count = 0;
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(kernel(game, samples[++count % kSamples]));
  }
}

template <class B>
Verdict ExpandOnce(const Connect4<B>& game, const Sample<B>& sample) {
  typename Connect4<B>::Children children;
  const Verdict verdict = game.Expand(sample.state, 1, children);
  benchmark::DoNotOptimize(&children);
  return verdict;
}

template <class B>
void Connect4Play(benchmark::State& state) {
  Measure<B>(state, FastestPath(), [](const auto& game, const auto& sample) {
    return game.Play(sample.state, sample.move);
  });
}

template <class B>
void Connect4KeyOf(benchmark::State& state) {
  Measure<B>(state, FastestPath(),
             [](const auto& game, const auto& sample) { return game.KeyOf(sample.state); });
}

template <class B, Path kPath>
void Connect4Expand(benchmark::State& state) {
  if (kPath == Path::kVector && FastestPath() != kPath) {
    state.SkipWithError("this processor has no vector path");
    return;
  }
  Measure<B>(state, kPath,
             [](const auto& game, const auto& sample) { return ExpandOnce(game, sample); });
}

BENCHMARK(Connect4Play<SmallBoard>);
BENCHMARK(Connect4Play<LargeBoard>);
BENCHMARK(Connect4KeyOf<SmallBoard>);
BENCHMARK(Connect4KeyOf<PackedBoard>);
BENCHMARK(Connect4KeyOf<LargeBoard>);
BENCHMARK(Connect4Expand<SmallBoard, Path::kVector>);
BENCHMARK(Connect4Expand<SmallBoard, Path::kPortable>);
BENCHMARK(Connect4Expand<PackedBoard, Path::kVector>);
BENCHMARK(Connect4Expand<WideBoard, Path::kVector>);
BENCHMARK(Connect4Expand<LargeBoard, Path::kVector>);
BENCHMARK(Connect4Expand<LargeBoard, Path::kPortable>);

}  // namespace
}  // namespace cutnode::connect4
