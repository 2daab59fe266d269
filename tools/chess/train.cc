// train-chess: plays games against itself, and fits the evaluation to them. See docs/chess.md.

#include <fmt/core.h>

#include <iostream>
#include <string_view>
#include <vector>

#include "absl/strings/numbers.h"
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

}  // namespace
}  // namespace cutnode::chess

int main(int argc, char** argv) {
  const std::string_view command = argc > 1 ? argv[1] : "";
  std::vector<uint64_t> numbers;
  for (int index = 2; index < argc; ++index) {
    if (absl::SimpleAtoi(argv[index], &numbers.emplace_back())) continue;
    numbers.clear();
    break;
  }
  if (command == "fit" && numbers.size() == 1) return cutnode::chess::FitToInput(numbers[0]);
  if (command == "play" && numbers.size() == 3) {
    cutnode::chess::PlayGames(numbers[0], numbers[1], numbers[2], std::cout);
    return 0;
  }
  std::cerr << "usage: train-chess play FIRST_SEED GAMES NODES > POSITIONS\n"
               "       train-chess fit STEPS < POSITIONS > weights.cc\n";
  return 2;
}
