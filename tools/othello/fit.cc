#include "tools/othello/fit.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace cutnode::othello {
namespace {

constexpr int kFractionBits = 16;
constexpr int kEpochs = 6;
// The first step is this many millionths of the error, and they shrink evenly to none.
constexpr int64_t kFirstRate = 7000;

// For each weight, the first that a symmetry of its shape makes equal to it.
std::vector<int32_t> Representatives() {
  std::vector<int32_t> first(kPhaseWeights);
  std::iota(first.begin(), first.end(), 0);
  int start = 0;
  for (const std::string_view shape : kShapes) {
    std::array<int, kSquares> powers{};
    const int codes =
        ForEachDigit(shape, 0, [&](int square, int power) { powers[square] = power; });
    for (int symmetry = 1; symmetry < kSymmetries; ++symmetry) {
      if (SquaresOf(shape, symmetry) != SquaresOf(shape, 0)) continue;
      for (int code = 0; code < codes; ++code) {
        int image = 0;
        ForEachDigit(shape, symmetry,
                     [&](int square, int power) { image += code / power % 3 * powers[square]; });
        first[start + code] = std::min(first[start + code], start + image);
      }
    }
    start += codes;
  }
  return first;
}

const std::vector<int32_t> kRepresentatives = Representatives();

}  // namespace

void Fit::Learn(std::vector<Sample>& samples, Random& random) {
  const int64_t steps = kEpochs * std::ssize(samples);
  int64_t left = steps;
  for (int epoch = 0; epoch < kEpochs; ++epoch) {
    for (size_t end = samples.size(); end > 1; --end)
      std::swap(samples[end - 1], samples[random() % end]);
    for (const auto& [board, label] : samples) {
      std::array<int32_t, kPatterns + 2> places{};
      auto* next = places.begin();
      ForEachWeight(CodesOf(board), Count(board.empty()), Moves(board), Moves(board.Passed()),
                    [&](ptrdiff_t place) { *next++ = kRepresentatives[place]; });
      int64_t error = int64_t{label} << kFractionBits;
      for (const int32_t place : places) error -= weights_[place];
      const auto change = static_cast<int32_t>(error * (kFirstRate * left-- / steps) / 1'000'000);
      for (const int32_t place : places) weights_[place] += change;
    }
  }
}

PhaseWeights Fit::Rounded() const {
  PhaseWeights rounded{};
  for (size_t place = 0; place < rounded.size(); ++place) {
    const int32_t weight =
        (weights_[kRepresentatives[place]] + (1 << (kFractionBits - 1))) >> kFractionBits;
    rounded[place] = static_cast<int8_t>(std::clamp(weight, -127, 127));
  }
  return rounded;
}

}  // namespace cutnode::othello
