#include "games/generated/parameters.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "games/generated/refuse.h"

namespace cutnode::generated {
namespace {

Parameters WithDefaults(const GeneratorSpec& spec) {
  Parameters p;
  p.model = spec.model.value_or(p.model);
  p.min_width = spec.width.value_or(p.min_width);
  p.max_width = spec.max_width.value_or(p.min_width);
  p.depth = spec.depth.value_or(p.depth);
  p.seed = spec.seed.value_or(p.seed);
  p.value = spec.value.value_or(p.value);
  p.first_best = spec.first_best.value_or(p.first_best);
  p.range = spec.range.value_or(p.range);
  p.leaf_cost_us = spec.leaf_cost_us.value_or(p.leaf_cost_us);
  return p;
}

absl::Status CheckLimits(const Parameters& p) {
  for (const uint32_t width : {p.min_width, p.max_width}) {
    if (width < 1 || width > kMaxWidth) {
      return Refuse("width: {} is out of range; give 1 to {}", width, kMaxWidth);
    }
  }
  if (p.max_width < p.min_width) {
    return Refuse("width: the range {}..{} is empty; give the fewest children first", p.min_width,
                  p.max_width);
  }
  if (p.depth > kMaxDepth) {
    return Refuse("depth: {} is out of range; give 0 to {}", p.depth, kMaxDepth);
  }
  if (std::isnan(p.first_best) || p.first_best < 0 || p.first_best > 1) {
    return Refuse("first_best: {} is not a chance; give 0 to 1", p.first_best);
  }
  if (p.leaf_cost_us > kMaxLeafCostUs) {
    return Refuse("leaf_cost_us: {} is out of range; give 0 to {}", p.leaf_cost_us, kMaxLeafCostUs);
  }
  if (p.model == Model::kPrescribed && p.range == 0) {
    return Refuse("range: 0 leaves no room for a move to be worse than the best; give 1 or more");
  }
  return absl::OkStatus();
}

// The largest range with which no leaf can leave 32 bits.
int64_t MaxRange(const Parameters& p) {
  constexpr int64_t kLeast = std::numeric_limits<int32_t>::min();
  constexpr int64_t kMost = std::numeric_limits<int32_t>::max();
  const auto share = [](int64_t room, uint32_t steps) { return steps == 0 ? kMost : room / steps; };
  if (p.model == Model::kIndependent) return kMost;
  if (p.model == Model::kIncremental) return share(kMost, p.depth);
  // Max's mistakes lower the value, and Min's raise it.
  return std::min(
      {kMost, share(p.value - kLeast, (p.depth + 1) / 2), share(kMost - p.value, p.depth / 2)});
}

}  // namespace

absl::StatusOr<Parameters> Resolve(const GeneratorSpec& spec) {
  const Parameters p = WithDefaults(spec);
  if (p.model != Model::kPrescribed && (spec.value || spec.first_best)) {
    return Refuse("{}: the {} model has no such parameter; leave it out, or use model=prescribed",
                  spec.value ? "value" : "first_best", ModelName(p.model));
  }
  if (absl::Status status = CheckLimits(p); !status.ok()) return status;
  const int64_t max_range = MaxRange(p);
  if (max_range == 0) {
    return Refuse("value: with {} at the root, leaves could pass 32 bits; give a value nearer to 0",
                  p.value);
  }
  if (p.range > max_range) {
    return Refuse("range: with {}, leaves could pass 32 bits; give at most {}", p.range, max_range);
  }
  return p;
}

}  // namespace cutnode::generated
