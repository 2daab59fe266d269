// The parameters of a generated tree, with their defaults and limits.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/source.h"

namespace cutnode::generated {

using Model = GeneratorSpec::Model;

inline constexpr std::array<std::string_view, 3> kModelNames = {"independent", "incremental",
                                                                "prescribed"};
constexpr std::string_view ModelName(Model model) {
  return kModelNames[static_cast<size_t>(model)];
}

inline constexpr uint32_t kMaxWidth = 1'000'000;
inline constexpr uint32_t kMaxDepth = 1'000;
// A search cannot stop inside a leaf, so this bounds how long cancelling takes.
inline constexpr uint32_t kMaxLeafCostUs = 10'000;

// The defaults are part of what a spec means, and may not change.
struct Parameters {
  Model model = Model::kPrescribed;
  uint32_t min_width = 8;
  uint32_t max_width = 8;
  uint32_t depth = 10;
  uint64_t seed = 1;
  int32_t value = 0;
  double first_best = 0.9;
  uint32_t range = 100;
  uint32_t leaf_cost_us = 0;
};

// Fills in the defaults and checks the limits. Every value of the tree then fits in 32 bits.
absl::StatusOr<Parameters> Resolve(const GeneratorSpec& spec);

}  // namespace cutnode::generated
