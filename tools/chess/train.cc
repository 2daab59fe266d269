// train-chess: plays games against itself, and fits the evaluation to them. See docs/chess.md.

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <iostream>
#include <random>
#include <vector>

#include "fit.h"
#include "games/chess/eval/exchange.h"
#include "self_play.h"

namespace cutnode::chess {
namespace {

constexpr size_t kSamplesPerTestSample = 10;
constexpr uint64_t kStepsPerRound = 3;

Weights Fit(std::span<const Sample> all, Weights weights, uint64_t steps) {
  const std::span kept_out = all.last(all.size() / kSamplesPerTestSample);
  for (uint64_t step = 0; step <= steps; ++step) {
    if (step > 0) weights = Improve(all.first(all.size() - kept_out.size()), weights);
    fmt::print(stderr,
               "after {} steps, the mean squared error on the last {} positions is {:.5f}\n", step,
               kept_out.size(), MeanSquaredError(kept_out, weights));
  }
  return weights;
}

int FitToInput(uint64_t steps) {
  const absl::StatusOr<std::vector<Sample>> samples = ReadSamples(std::cin);
  if (!samples.ok()) {
    std::cerr << "train-chess: " << samples.status().message() << '\n';
    return 2;
  }
  WriteWeights(Fit(*samples, kWeights, steps), std::cout);
  return 0;
}

// The pieces' usual worth, and no more. Danger to a king counts by its square, which has no slope
// at 0, so it starts a little above.
Weights FirstWeights() {
  Weights weights{.any_danger = {20, 20}};
  for (size_t piece = 0; piece < weights.material.size(); ++piece) {
    weights.material[piece] = {kWorth[kPawn + piece], kWorth[kPawn + piece]};
  }
  return weights;
}

// Each round plays with the weights of the one before. The built-in weights have no part in it.
Weights TrainAnew(uint64_t seed, uint64_t rounds, uint64_t games, uint64_t nodes) {
  std::mt19937_64 seeds(seed);
  Weights weights = FirstWeights();
  for (uint64_t round = 1; round <= rounds; ++round) {
    fmt::print(stderr, "round {} of {}\n", round, rounds);
    weights = Fit(PlayGames(weights, seeds(), games, nodes), weights, kStepsPerRound);
  }
  return weights;
}

int Main(int argc, char** argv) {
  CLI::App app("Fits the chess evaluation to the search's own games.");
  app.require_subcommand(1);
  uint64_t seed = 0;
  uint64_t games = 3000;
  uint64_t nodes = 2500;
  CLI::App* play = app.add_subcommand("play", "Writes the positions of games to standard output");
  play->add_option("FIRST_SEED", seed, "Chooses the first game")->required();
  play->add_option("GAMES", games, "How many to play")->required();
  play->add_option("NODES", nodes, "The search for each move")->required();
  uint64_t steps = 0;
  app.add_subcommand("fit", "Reads positions from standard input, and writes weights.cc")
      ->add_option("STEPS", steps, "Gauss-Newton steps from the built-in weights")
      ->required();
  uint64_t rounds = 6;
  CLI::App* anew = app.add_subcommand("anew", "Plays and fits from a seed, and writes weights.cc");
  anew->add_option("SEED", seed, "The same seed gives the same weights")->required();
  anew->add_option("--rounds", rounds, "Of playing and fitting")->capture_default_str();
  anew->add_option("--games", games, "In each round")->capture_default_str();
  anew->add_option("--nodes", nodes, "The search for each move")->capture_default_str();
  CLI11_PARSE(app, argc, argv);

  if (anew->parsed()) {
    WriteWeights(TrainAnew(seed, rounds, games, nodes), std::cout);
  } else if (play->parsed()) {
    WriteSamples(PlayGames(kWeights, seed, games, nodes), std::cout);
  } else {
    return FitToInput(steps);
  }
  return 0;
}

}  // namespace
}  // namespace cutnode::chess

int main(int argc, char** argv) { return cutnode::chess::Main(argc, argv); }
