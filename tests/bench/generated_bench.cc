// Making one node of a generated tree, with its key and its moves.
#include <benchmark/benchmark.h>

#include "games/generated/game.h"

namespace cutnode::generated {
namespace {

// Walks down from the root again and again, so each node waits for its parent.
void GeneratedNode(benchmark::State& state, Model model) {
  const GeneratedGame game(Parameters{.model = model, .min_width = 4, .max_width = 12});
  const GeneratedGame::State root = game.Root();
  GeneratedGame::State node = root;
  Move turn = 0;
  for ([[maybe_unused]] auto _ : state) {
    node = game.Play(game.Outcome(node) ? root : node, ++turn % 4);
    benchmark::DoNotOptimize(node);
    benchmark::DoNotOptimize(game.KeyOf(node));
    benchmark::DoNotOptimize(game.LegalMoves(node));
  }
}

BENCHMARK_CAPTURE(GeneratedNode, independent, Model::kIndependent);
BENCHMARK_CAPTURE(GeneratedNode, incremental, Model::kIncremental);
BENCHMARK_CAPTURE(GeneratedNode, prescribed, Model::kPrescribed);

}  // namespace
}  // namespace cutnode::generated
