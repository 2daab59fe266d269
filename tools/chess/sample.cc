#include "sample.h"

#include <fmt/core.h>

#include "games/chess/notation/fen.h"

namespace cutnode::chess {

// The step leads away from 0, where the rules of the endgame change sides.
Tangent TangentAt(const Sample& sample, Score score) {
  const auto lead_with = [&](Score more) {
    return static_cast<float>(Taper(sample.board, sample.clock, score + more));
  };
  const float lead = lead_with({});
  const int step = (lead >= 0) == (sample.board.mover == kWhite) ? 256 : -256;
  return {lead, (lead_with({step, 0}) - lead) / static_cast<float>(step),
          (lead_with({0, step}) - lead) / static_cast<float>(step)};
}

double MeanSquaredError(std::span<const Sample> samples, const Model& model) {
  double sum = 0;
  for (const auto& [board, clock, target] : samples) {
    const int lead = Evaluate({.board = board, .clock = clock}, model.weights, model.network);
    sum += std::pow(target - Expectation(lead), 2);
  }
  return sum / static_cast<double>(samples.size());
}

std::string WriteSamples(std::span<const Sample> samples) {
  std::string text;
  for (const auto& [board, clock, target] : samples) {
    text += fmt::format("{:.4f} {}\n", target, Fen({.board = board, .clock = clock}));
  }
  return text;
}

absl::StatusOr<std::vector<Sample>> ReadSamples(std::istream& in) {
  std::vector<Sample> samples;
  std::string fen;
  for (double target = 0; in >> target && std::getline(in, fen);) {
    Words words(fen);
    const absl::StatusOr<Position> position = TakeFen(words);
    if (!position.ok()) return position.status();
    samples.push_back({position->board, position->clock, target});
  }
  if (!in.eof() || samples.empty()) {
    return absl::InvalidArgumentError(fmt::format("line {} is not TARGET FEN", samples.size() + 1));
  }
  return samples;
}

}  // namespace cutnode::chess
