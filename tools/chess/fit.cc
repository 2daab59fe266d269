#include "fit.h"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <cmath>
#include <string>
#include <string_view>
#include <utility>

#include "games/chess/eval/evaluation.h"
#include "games/chess/notation/fen.h"

namespace cutnode::chess {
namespace {

// The members of Weights, in order, with the number of scores in each.
constexpr auto kTerms =
    std::to_array<std::pair<std::string_view, size_t>>({{"tempo", 1},
                                                        {"material", 5},
                                                        {"rank", 48},
                                                        {"file", 24},
                                                        {"isolated", 1},
                                                        {"doubled", 1},
                                                        {"backward", 1},
                                                        {"connected", 8},
                                                        {"passed", 8},
                                                        {"passed_unblocked", 8},
                                                        {"passed_unopposed", 8},
                                                        {"passed_own_king", 1},
                                                        {"passed_other_king", 1},
                                                        {"unstoppable", 1},
                                                        {"shelter", 5},
                                                        {"storm", 5},
                                                        {"mobility", 4},
                                                        {"outpost", 1},
                                                        {"bishop_pair", 1},
                                                        {"pawn_on_bishops_colour", 1},
                                                        {"rook_on_half_open_file", 1},
                                                        {"rook_on_open_file", 1},
                                                        {"threat_by_pawn", 2},
                                                        {"threat_by_lesser", 2},
                                                        {"threat_to_loose_piece", 2},
                                                        {"threat_to_loose_pawn", 2},
                                                        {"attacker", 4},
                                                        {"safe_check", 4},
                                                        {"pressed_square", 1},
                                                        {"weak_square", 1},
                                                        {"no_queen", 1},
                                                        {"aimed_square", 1},
                                                        {"guarded_check", 1},
                                                        {"bare_file", 1},
                                                        {"guarded_square", 1},
                                                        {"any_danger", 1},
                                                        {"from_own_king", 4},
                                                        {"from_other_king", 4},
                                                        {"behind_pawn", 1},
                                                        {"threat_by_push", 1},
                                                        {"contested_square", 1}});

constexpr size_t kNumbers = sizeof(Weights) / sizeof(int);
using Numbers = std::array<int, kNumbers>;
using Row = std::array<double, kNumbers + 1>;  // Of a linear system, with its right side.

static_assert([] {
  size_t scores = 0;
  for (const auto& [name, size] : kTerms) scores += size;
  return 2 * scores == kNumbers;
}());

// A weight's slope is measured over this step, since the evaluation rounds.
constexpr int kNudge = 16;
// Holds back the weights that few samples speak of.
constexpr double kDamping = 0.002;

// Gaussian elimination, of a system that is positive definite.
void Solve(std::vector<Row>& system) {
  for (size_t pivot = 0; pivot < kNumbers; ++pivot) {
    for (size_t row = 0; row < kNumbers; ++row) {
      const double factor = row == pivot ? 0 : system[row][pivot] / system[pivot][pivot];
      for (size_t column = pivot; column <= kNumbers; ++column) {
        system[row][column] -= factor * system[pivot][column];
      }
    }
  }
}

}  // namespace

void WriteSamples(std::span<const Sample> samples, std::ostream& out) {
  for (const auto& [position, target] : samples)
    out << fmt::format("{:.4f} {}\n", target, Fen(position));
}

absl::StatusOr<std::vector<Sample>> ReadSamples(std::istream& in) {
  std::vector<Sample> samples;
  std::string fen;
  for (double target = 0; in >> target && std::getline(in, fen);) {
    Words words(fen);
    const absl::StatusOr<Position> position = TakeFen(words);
    if (!position.ok()) return position.status();
    samples.push_back({*position, target});
  }
  if (!in.eof() || samples.empty()) {
    return absl::InvalidArgumentError(fmt::format("line {} is not TARGET FEN", samples.size() + 1));
  }
  return samples;
}

double MeanSquaredError(std::span<const Sample> samples, const Weights& weights) {
  double sum = 0;
  for (const auto& [position, target] : samples) {
    sum += std::pow(target - Expectation(Evaluate(position, weights)), 2);
  }
  return sum / static_cast<double>(samples.size());
}

Weights Improve(std::span<const Sample> samples, const Weights& weights) {
  auto numbers = std::bit_cast<Numbers>(weights);
  std::vector<Weights> nudged;
  for (int& number : numbers) {
    number += kNudge;
    nudged.push_back(std::bit_cast<Weights>(numbers));
    number -= kNudge;
  }

  std::vector<Row> system(kNumbers);
  std::vector<std::pair<size_t, double>> slopes;
  for (const auto& [position, target] : samples) {
    const int lead = Evaluate(position, weights);
    const double expected = Expectation(lead);
    slopes.clear();
    for (size_t index = 0; index < kNumbers; ++index) {
      const int change = Evaluate(position, nudged[index]) - lead;
      if (change == 0) continue;
      slopes.emplace_back(index, expected * (1 - expected) / kOddsScale * change / kNudge);
    }
    for (const auto& [row, slope] : slopes) {
      for (const auto& [column, other] : slopes) system[row][column] += slope * other;
      system[row].back() += slope * (target - expected);
    }
  }
  for (size_t index = 0; index < kNumbers; ++index) system[index][index] += kDamping;
  Solve(system);
  for (size_t index = 0; index < kNumbers; ++index) {
    numbers[index] += static_cast<int>(std::lround(system[index].back() / system[index][index]));
  }
  return std::bit_cast<Weights>(numbers);
}

void WriteWeights(const Weights& weights, std::ostream& out) {
  out << "// Written by tools/chess, and then formatted.\n\n"
         "#include \"games/chess/eval/weights.h\"\n\nnamespace cutnode::chess {\n\n"
         "constinit const Weights kWeights = {\n";
  const auto scores = std::bit_cast<Scores<kNumbers / 2>>(weights);
  size_t next = 0;
  for (const auto& [name, size] : kTerms) {
    std::vector<std::string> texts;
    for (const Score score : std::span(scores).subspan(std::exchange(next, next + size), size)) {
      texts.push_back(fmt::format("{{{}, {}}}", score.opening, score.ending));
    }
    out << fmt::format("    .{} = {}{}{},\n", name, size > 1 ? "{{" : "", fmt::join(texts, ", "),
                       size > 1 ? "}}" : "");
  }
  out << "};\n\n}  // namespace cutnode::chess\n";
}

}  // namespace cutnode::chess
