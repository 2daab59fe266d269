// train-chess: plays games against itself, and fits the evaluation to them. See docs/chess.md.

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <random>
#include <vector>

#include "common/output_file.h"
#include "fit_network.h"
#include "fit_terms.h"
#include "games/chess/eval/exchange.h"
#include "self_play.h"

namespace cutnode::chess {
namespace {

constexpr size_t kSamplesPerTestSample = 10;

// From so poor a start, a few games teach as much as many. These rounds fit only the terms, each to
// its own games.
constexpr uint64_t kFirstRounds = 5;
constexpr uint64_t kGamesPerFirstGame = 25;
constexpr int kStepsPerFirstRound = 2;

struct Plan {
  uint64_t seed = 0;
  uint64_t rounds = 4;
  uint64_t games = 12000;
  uint64_t nodes = 400;
  std::string folder;
};

absl::Status FitToInput(uint64_t steps) {
  const absl::StatusOr<std::vector<Sample>> samples = ReadSamples(std::cin);
  if (!samples.ok()) return samples.status();
  const std::span all(*samples);
  const std::span kept_out = all.last(all.size() / kSamplesPerTestSample);
  Model model{kWeights, TrainedNetwork()};
  for (uint64_t step = 0; step <= steps; ++step) {
    if (step > 0) model.weights = ImproveTerms(all.first(all.size() - kept_out.size()), model);
    fmt::print(stderr,
               "after {} steps, the mean squared error on the last {} positions is {:.5f}\n", step,
               kept_out.size(), MeanSquaredError(kept_out, model));
  }
  std::cout << WriteWeights(model.weights);
  return absl::OkStatus();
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

// The games are kept in the folder, and are played only if they are not there.
absl::StatusOr<std::vector<Sample>> GamesOf(uint64_t round, const Plan& plan, const Model& model,
                                            uint64_t first_seed) {
  const std::string path = fmt::format("{}/seed{}-games{}-nodes{}-round{}.txt", plan.folder,
                                       plan.seed, plan.games, plan.nodes, round);
  if (!std::filesystem::exists(path)) {
    const uint64_t games = round > kFirstRounds ? plan.games : plan.games / kGamesPerFirstGame + 1;
    std::vector<Sample> played;
    // A game that its random opening decides has no positions, and a few games may all be such.
    for (uint64_t seed = first_seed; played.empty(); seed += games) {
      played = PlayGames(model, seed, games, plan.nodes);
    }
    if (absl::Status written = WriteFile(path, WriteSamples(played)); !written.ok()) return written;
  }
  std::ifstream file(path);
  absl::StatusOr<std::vector<Sample>> samples = ReadSamples(file);
  if (samples.ok()) return samples;
  return absl::InvalidArgumentError(
      fmt::format("{}: {}", path, std::string(samples.status().message())));
}

// Each round plays with the model of the one before. The built-in one has no part in it.
absl::Status TrainAnew(const Plan& plan) {
  if (absl::Status made = MakeFolder(plan.folder); !made.ok()) return made;
  std::mt19937_64 seeds(plan.seed);
  Model model{FirstWeights()};
  std::vector<Sample> all;
  for (uint64_t round = 1; round <= kFirstRounds + plan.rounds; ++round) {
    const absl::StatusOr<std::vector<Sample>> samples = GamesOf(round, plan, model, seeds());
    if (!samples.ok()) return samples.status();
    const Model terms_alone{model.weights};
    fmt::print(stderr,
               "round {} of {}: the mean squared error on its {} new positions is {:.5f}, and "
               "{:.5f} without the network\n",
               round, kFirstRounds + plan.rounds, samples->size(),
               MeanSquaredError(*samples, model), MeanSquaredError(*samples, terms_alone));
    if (round <= kFirstRounds) {
      for (int step = 0; step < kStepsPerFirstRound; ++step) {
        model.weights = ImproveTerms(*samples, model);
      }
      continue;
    }
    all.insert(all.end(), samples->begin(), samples->end());
    model.weights = ImproveTerms(all, terms_alone);
    model.network = FitNetwork(all, model.weights, seeds());
  }
  absl::Status status = WriteFile(plan.folder + "/weights.cc", WriteWeights(model.weights));
  const auto bytes = std::bit_cast<std::array<char, sizeof(Network)>>(model.network);
  status.Update(WriteFile(plan.folder + "/network.bin", {bytes.data(), bytes.size()}));
  return status;
}

int Main(int argc, char** argv) {
  CLI::App app("Fits the chess evaluation to the search's own games.");
  app.require_subcommand(1);
  Plan plan;
  CLI::App* play = app.add_subcommand("play", "Writes the positions of games to standard output");
  play->add_option("FIRST_SEED", plan.seed, "Chooses the first game")->required();
  play->add_option("GAMES", plan.games, "How many to play")->required();
  play->add_option("NODES", plan.nodes, "The search for each move")->required();
  uint64_t steps = 0;
  app.add_subcommand("fit", "Reads positions from standard input, and writes weights.cc")
      ->add_option("STEPS", steps, "Gauss-Newton steps from the built-in weights")
      ->required();
  CLI::App* anew = app.add_subcommand("anew", "Makes weights.cc and network.bin from a seed");
  anew->add_option("SEED", plan.seed, "The same seed gives the same files")->required();
  anew->add_option("FOLDER", plan.folder, "For them, and for the games, from which it resumes")
      ->required();
  anew->add_option("--rounds", plan.rounds, "Of playing and fitting")->capture_default_str();
  anew->add_option("--games", plan.games, "In each round")
      ->capture_default_str()
      ->check(CLI::Range(1, 1'000'000));
  anew->add_option("--nodes", plan.nodes, "The search for each move")->capture_default_str();
  CLI11_PARSE(app, argc, argv);

  absl::Status status;
  if (anew->parsed()) {
    status = TrainAnew(plan);
  } else if (play->parsed()) {
    std::cout << WriteSamples(
        PlayGames({kWeights, TrainedNetwork()}, plan.seed, plan.games, plan.nodes));
  } else {
    status = FitToInput(steps);
  }
  if (!status.ok()) std::cerr << "train-chess: " << status.message() << '\n';
  return status.ok() ? 0 : 2;
}

}  // namespace
}  // namespace cutnode::chess

int main(int argc, char** argv) { return cutnode::chess::Main(argc, argv); }
