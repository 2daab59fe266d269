#include "fit_terms.h"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <cmath>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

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
using Equation = std::array<double, kNumbers + 1>;  // Its coefficients, and its right side.

static_assert([] {
  size_t scores = 0;
  for (const auto& [name, size] : kTerms) scores += size;
  return 2 * scores == kNumbers;
}());

// A weight's slope is measured over this step, since the evaluation rounds.
constexpr int kNudge = 16;
// Holds back the weights that few samples speak of.
constexpr double kDamping = 0.002;
// Neighbours in a game say much the same.
constexpr size_t kMaxSamples = 300'000;

// Gaussian elimination, of a system that is positive definite.
void Solve(std::vector<Equation>& system) {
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

Weights ImproveTerms(std::span<const Sample> samples, const Model& model) {
  // The two parts of a score never mix, so one nudge measures both.
  auto scores = std::bit_cast<Scores<kNumbers / 2>>(model.weights);
  std::vector<Weights> nudged;
  for (Score& score : scores) {
    const Score old = std::exchange(score, score + Score{kNudge, kNudge});
    nudged.push_back(std::bit_cast<Weights>(scores));
    score = old;
  }

  std::vector<Equation> system(kNumbers);
  std::vector<std::pair<size_t, double>> slopes;
  for (size_t next = 0; next < samples.size(); next += samples.size() / kMaxSamples + 1) {
    const Sample& sample = samples[next];
    const Score score = WhitesScore(sample.board, model.weights);
    const Tangent tangent =
        TangentAt(sample, WhitesScore(sample.board, model.weights, &model.network));
    const double expected = Expectation(tangent.lead);
    const double scale = expected * (1 - expected) / kOddsScale / kNudge;
    slopes.clear();
    for (size_t index = 0; index < nudged.size(); ++index) {
      const auto [opening, ending] = WhitesScore(sample.board, nudged[index]) - score;
      if (opening != 0) slopes.emplace_back(2 * index, scale * tangent.opening * opening);
      if (ending != 0) slopes.emplace_back(2 * index + 1, scale * tangent.ending * ending);
    }
    for (const auto& [row, slope] : slopes) {
      for (const auto& [column, other] : slopes) system[row][column] += slope * other;
      system[row].back() += slope * (sample.target - expected);
    }
  }
  for (size_t index = 0; index < kNumbers; ++index) system[index][index] += kDamping;
  Solve(system);
  auto numbers = std::bit_cast<Numbers>(model.weights);
  for (size_t index = 0; index < kNumbers; ++index) {
    numbers[index] += static_cast<int>(std::lround(system[index].back() / system[index][index]));
  }
  return std::bit_cast<Weights>(numbers);
}

std::string WriteWeights(const Weights& weights) {
  std::string out =
      "// Written by tools/chess, and then formatted.\n\n"
      "#include \"games/chess/eval/weights.h\"\n\nnamespace cutnode::chess {\n\n"
      "constinit const Weights kWeights = {\n";
  const auto scores = std::bit_cast<Scores<kNumbers / 2>>(weights);
  size_t next = 0;
  for (const auto& [name, size] : kTerms) {
    std::vector<std::string> texts;
    for (const Score score : std::span(scores).subspan(std::exchange(next, next + size), size)) {
      texts.push_back(fmt::format("{{{}, {}}}", score.opening, score.ending));
    }
    out += fmt::format("    .{} = {}{}{},\n", name, size > 1 ? "{{" : "", fmt::join(texts, ", "),
                       size > 1 ? "}}" : "");
  }
  return out + "};\n\n}  // namespace cutnode::chess\n";
}

}  // namespace cutnode::chess
