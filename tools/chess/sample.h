// The positions of played games, each with what it turned out to be worth.
#pragma once

#include <cmath>
#include <istream>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "games/chess/eval/evaluation.h"

namespace cutnode::chess {

// A lead of so many centipawns multiplies the odds by e.
inline constexpr double kOddsScale = 190;

inline double Expectation(double lead) { return 1 / (1 + std::exp(-lead / kOddsScale)); }

struct Sample {
  Board board;
  int clock;
  double target;  // The share of the point that the side to move may expect.
};

// All that the evaluation learns.
struct Model {
  Weights weights;
  Network network{};
};

// A sample's evaluation, and how it changes with each part of White's score.
struct Tangent {
  float lead;
  float opening;
  float ending;
};
Tangent TangentAt(const Sample& sample, Score score);

double MeanSquaredError(std::span<const Sample> samples, const Model& model);

// A line each: the target, and the FEN.
std::string WriteSamples(std::span<const Sample> samples);
absl::StatusOr<std::vector<Sample>> ReadSamples(std::istream& in);

}  // namespace cutnode::chess
