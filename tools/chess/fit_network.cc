#include "fit_network.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

namespace cutnode::chess {
namespace {

using Draft = NetworkOf<float>;
using Row = Draft::Row;
// The same numbers, for what treats all alike.
using Flat = std::array<float, sizeof(Draft) / sizeof(float)>;

constexpr size_t kEpochs = 5;
constexpr size_t kBatch = 512;
constexpr float kFirstRate = 0.004F;  // It falls to 0 in a straight line.
constexpr float kOutputScale = 200;   // The centipawns that an output weight of 1 stands for.
constexpr float kLimit = 0.875F;      // On any weight, so that no sum overflows in fixed point.
static_assert((inputs::kMostActive + 1) * kLimit * kActivationUnit < INT16_MAX);

// The positions of a game are so alike that, with few games, the network learns them by heart.
float WeightDecay(size_t samples) {
  return static_cast<float>(std::min(0.9 * std::pow(1e6 / static_cast<double>(samples), 0.7), 4.0));
}

// Backpropagation of the squared error of the expected score.
#if defined(__x86_64__)
[[gnu::target_clones("avx2", "default")]]
#endif
void AddGradient(const Sample& sample, const Weights& weights, const Draft& draft,
                 Draft& gradient) {
  const Board& board = sample.board;
  std::array<std::array<size_t, 2>, inputs::kMostActive> seen;  // By White and by Black.
  size_t count = 0;
  inputs::ForEach(
      board, ActivityOf<kWhite>(board, weights), ActivityOf<kBlack>(board, weights),
      [&](size_t for_white, size_t for_black) { seen[count++] = {for_white, for_black}; });
  const Tangent terms = TangentAt(sample, WhitesScore(board, weights));

  std::array<Row, 2> levels;
  std::array<Row, 2> outputs;
  Row parts{};
  const auto scale = [](Color color) { return color == kWhite ? kOutputScale : -kOutputScale; };
  for (const Color color : {kWhite, kBlack}) {
    const size_t to_move = board.mover == color ? 1 : 0;
    Row sums = draft.bias;
    for (const auto& input : std::span(seen).first(count)) AddRow(sums, draft.inputs[input[color]]);
    for (size_t unit = 0; unit < Draft::kHidden; ++unit) {
      levels[color][unit] = std::clamp(sums[unit], 0.0F, 1.0F);
      outputs[color][unit] = scale(color) * (terms.opening * draft.opening[to_move][unit] +
                                             terms.ending * draft.ending[to_move][unit]);
      parts[unit] += outputs[color][unit] * levels[color][unit] * levels[color][unit];
    }
  }

  const double expected = Expectation(std::accumulate(parts.begin(), parts.end(), terms.lead));
  const auto slope = static_cast<float>((expected - sample.target) * expected * (1 - expected));
  for (const Color color : {kWhite, kBlack}) {
    const size_t to_move = board.mover == color ? 1 : 0;
    Row back;
    for (size_t unit = 0; unit < Draft::kHidden; ++unit) {
      const float level = levels[color][unit];
      const float pull = slope * scale(color) * level * level;
      gradient.opening[to_move][unit] += pull * terms.opening;
      gradient.ending[to_move][unit] += pull * terms.ending;
      back[unit] = 2 * slope * outputs[color][unit] * level * static_cast<float>(level < 1);
    }
    AddRow(gradient.bias, back);
    for (const auto& input : std::span(seen).first(count))
      AddRow(gradient.inputs[input[color]], back);
  }
}

// Adam, with decoupled weight decay.
class Optimizer {
 public:
  explicit Optimizer(float decay) : decay_(decay) {}

  void Step(Draft& draft, const Draft& gradient, float rate) {
    constexpr float kMeanRate = 0.1F;
    constexpr float kSquareRate = 0.002F;
    constexpr float kTiny = 1e-6F;  // Keeps the averages of an unused input from going subnormal.
    auto numbers = std::bit_cast<Flat>(draft);
    const auto slopes = std::bit_cast<Flat>(gradient);
    warmth_ += (1 - warmth_) * kSquareRate;
    const float scale = std::sqrt(warmth_);
    for (size_t index = 0; index < numbers.size(); ++index) {
      means_[index] += (slopes[index] + kTiny * kTiny - means_[index]) * kMeanRate;
      squares_[index] += (slopes[index] * slopes[index] + kTiny - squares_[index]) * kSquareRate;
      const float step =
          scale * means_[index] / std::sqrt(squares_[index]) + decay_ * numbers[index];
      numbers[index] = std::clamp(numbers[index] - rate * step, -kLimit, kLimit);
    }
    draft = std::bit_cast<Draft>(numbers);
  }

 private:
  const float decay_;
  Flat means_{};
  Flat squares_{};
  float warmth_ = 0;  // How far `squares_` has come from its start at 0.
};

// Its units are all active, and the two sides' outputs nearly cancel.
Draft FirstDraft(std::mt19937_64& random) {
  Flat numbers;
  for (float& number : numbers) number = (static_cast<float>(random() % 1001) - 500) / 10'000;
  auto draft = std::bit_cast<Draft>(numbers);
  draft.bias.fill(0.4F);
  draft.opening[0] = draft.opening[1];
  draft.ending = draft.opening;
  return draft;
}

Network Rounded(const Draft& draft) {
  const auto round = [](const Row& row, float unit) {
    Network::Row rounded;
    std::ranges::transform(row, rounded.begin(), [&](float weight) {
      return static_cast<int16_t>(std::lround(weight * unit));
    });
    return rounded;
  };
  Network network{.bias = round(draft.bias, kActivationUnit)};
  for (size_t input = 0; input < inputs::kCount; ++input) {
    network.inputs[input] = round(draft.inputs[input], kActivationUnit);
  }
  for (const size_t to_move : {0, 1}) {
    network.opening[to_move] = round(draft.opening[to_move], kOutputScale * kOutputsPerCentipawn);
    network.ending[to_move] = round(draft.ending[to_move], kOutputScale * kOutputsPerCentipawn);
  }
  return network;
}

}  // namespace

Network FitNetwork(std::span<const Sample> samples, const Weights& weights, uint64_t seed) {
  std::mt19937_64 random(seed);
  Draft draft = FirstDraft(random);
  Optimizer optimizer(WeightDecay(samples.size()));
  const size_t steps = kEpochs * samples.size() / kBatch + 1;
  std::vector<Sample> batch(kBatch);
  for (size_t step = 0; step < steps; ++step) {
    for (Sample& sample : batch) sample = samples[random() % samples.size()];
    Draft gradient{};
    for (const Sample& sample : batch) AddGradient(sample, weights, draft, gradient);
    optimizer.Step(draft, gradient,
                   kFirstRate * static_cast<float>(steps - step) / static_cast<float>(steps));
  }
  return Rounded(draft);
}

}  // namespace cutnode::chess
