// Fits the evaluation's weights to the positions of played games.
#pragma once

#include <cmath>
#include <istream>
#include <ostream>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "games/chess/eval/weights.h"
#include "games/chess/rules/position.h"

namespace cutnode::chess {

// A lead of so many centipawns multiplies the odds by e.
inline constexpr double kOddsScale = 190;

inline double Expectation(double lead) { return 1 / (1 + std::exp(-lead / kOddsScale)); }

struct Sample {
  Position position;
  double target;  // The share of the point that the side to move may expect.
};

// A line each: the target, and the FEN.
void WriteSamples(std::span<const Sample> samples, std::ostream& out);
absl::StatusOr<std::vector<Sample>> ReadSamples(std::istream& in);

double MeanSquaredError(std::span<const Sample> samples, const Weights& weights);

// One damped Gauss-Newton step.
Weights Improve(std::span<const Sample> samples, const Weights& weights);

// As the source of weights.cc.
void WriteWeights(const Weights& weights, std::ostream& out);

}  // namespace cutnode::chess
