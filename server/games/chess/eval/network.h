// A small neural network, which adds what the terms of the evaluation miss.
//
// It has one hidden layer, and looks at the board once from each side. Many of its inputs change
// with every move, so nothing is kept from one evaluation for the next.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "games/chess/eval/inputs.h"

namespace cutnode::chess {

template <class Number>
struct alignas(64) NetworkOf {
  static constexpr size_t kHidden = 32;
  using Row = std::array<Number, kHidden>;

  std::array<Row, inputs::kCount> inputs;
  Row bias;
  // For the side that is not to move, and for the side that is.
  std::array<Row, 2> opening;
  std::array<Row, 2> ending;
};

// In fixed point. network.bin holds its bytes.
using Network = NetworkOf<int16_t>;
inline constexpr int kActivationUnit = 255;
inline constexpr int kOutputsPerCentipawn = 2;

const Network& TrainedNetwork();

template <class Number, size_t kSize>
void AddRow(std::array<Number, kSize>& sum, const std::array<Number, kSize>& row) {
  for (size_t unit = 0; unit < kSize; ++unit)
    sum[unit] = static_cast<Number>(sum[unit] + row[unit]);
}

// For White. The activation is a squared clipped ReLU.
inline Score NetworkScore(const Board& board, const Activity& white, const Activity& black,
                          const Network& network) {
  std::array sums = {network.bias, network.bias};
  inputs::ForEach(board, white, black, [&](size_t for_white, size_t for_black) {
    AddRow(sums[kWhite], network.inputs[for_white]);
    AddRow(sums[kBlack], network.inputs[for_black]);
  });
  const auto score = [&](Color color) {
    const size_t to_move = board.mover == color ? 1 : 0;
    Score sum;
    for (size_t unit = 0; unit < Network::kHidden; ++unit) {
      const auto clipped = std::clamp<int16_t>(sums[color][unit], 0, kActivationUnit);
      const auto squared = static_cast<int16_t>(static_cast<uint16_t>(clipped * clipped) / 4);
      sum.opening += squared * network.opening[to_move][unit];
      sum.ending += squared * network.ending[to_move][unit];
    }
    return sum;
  };
  return (score(kWhite) - score(kBlack)) /
         (kActivationUnit * kActivationUnit / 4 * kOutputsPerCentipawn);
}

}  // namespace cutnode::chess
