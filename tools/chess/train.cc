// train-chess: plays games against itself, and fits the evaluation to them. See docs/chess.md.

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <vector>

#include "fit.h"
#include "self_play.h"

namespace cutnode::chess {
namespace {

constexpr size_t kSamplesPerTestSample = 10;

int FitToInput(uint64_t steps) {
  const absl::StatusOr<std::vector<Sample>> samples = ReadSamples(std::cin);
  if (!samples.ok()) {
    std::cerr << "train-chess: " << samples.status().message() << '\n';
    return 2;
  }
  const std::span all(*samples);
  const std::span kept_out = all.last(all.size() / kSamplesPerTestSample);
  Weights weights = kWeights;
  for (uint64_t step = 0; step <= steps; ++step) {
    if (step > 0) weights = Improve(all.first(all.size() - kept_out.size()), weights);
    fmt::print(stderr,
               "after {} steps, the mean squared error on the last {} positions is {:.5f}\n", step,
               kept_out.size(), MeanSquaredError(kept_out, weights));
  }
  WriteWeights(weights, std::cout);
  return 0;
}

int Main(int argc, char** argv) {
  CLI::App app("Fits the chess evaluation to the search's own games.");
  app.require_subcommand(1);
  uint64_t seed = 0;
  uint64_t games = 0;
  uint64_t nodes = 0;
  CLI::App* play = app.add_subcommand("play", "Writes the positions of games to standard output");
  play->add_option("FIRST_SEED", seed, "Chooses the first game")->required();
  play->add_option("GAMES", games, "How many to play")->required();
  play->add_option("NODES", nodes, "The search for each move")->required();
  uint64_t steps = 0;
  app.add_subcommand("fit", "Reads positions from standard input, and writes weights.cc")
      ->add_option("STEPS", steps, "Gauss-Newton steps from the built-in weights")
      ->required();
  CLI11_PARSE(app, argc, argv);

  if (!play->parsed()) return FitToInput(steps);
  PlayGames(seed, games, nodes, std::cout);
  return 0;
}

}  // namespace
}  // namespace cutnode::chess

int main(int argc, char** argv) { return cutnode::chess::Main(argc, argv); }
