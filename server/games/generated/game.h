// A generated tree as the search and the engine see it: the rules, with knowledge and notation.
//
// Immutable, and so thread-safe.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/family.h"
#include "games/generated/rules.h"

namespace cutnode::generated {

class GeneratedGame : public GeneratedRules {
 public:
  using GeneratedRules::GeneratedRules;

  Key KeyOf(const State& state) const { return MakeKey(state.id.older, state.id.newer); }
  Key Identity() const;
  std::string BookKey(const State& state) const;
  // Each tree has books of its own, whatever its leaves cost.
  std::string BookShelf() const;
  int Height(const State& state) const { return state.height; }
  int PollInterval() const;
  // A perfectly ordered search sees the square root of the leaves; a usual one, ten times that.
  double NodesToSolve(const State& state) const {
    const double width = (parameters().min_width + parameters().max_width) / 2.0;
    return 10 * std::pow(width, state.height / 2.0);
  }
  int MinTableHeight() const { return min_table_height_; }
  bool IsUniform(const State& /*state*/) const {
    return parameters().min_width == parameters().max_width;
  }

  // Says nothing, so that a search has to find even a prescribed value at the leaves.
  Bounds StaticBounds(const State& state) const {
    return state.side == Side::kMax ? kAnyValue : -kAnyValue;
  }

  Value Evaluate(const State& state) const {
    if (parameters().model != Model::kPrescribed) return ForMover(state, state.value);
    const Value noise = state.id.RandomAroundZero(Purpose::kNoise, parameters().range);
    return ForMover(state, kAnyValue.Clamp(state.value + noise));
  }

  std::string Name() const { return "generated"; }
  std::string_view SideName(Side side) const { return side == Side::kMax ? "Max" : "Min"; }
  std::string MoveName(const State& /*state*/, Move move) const { return std::to_string(move); }
  absl::StatusOr<Move> ParseMove(const State& state, std::string_view text) const;
  // `history` starts at the root.
  std::string Text(const State& state, std::span<const Move> history) const;
  std::string Draw(const State& state) const;

 private:
  static constexpr Bounds kAnyValue = {INT32_MIN, INT32_MAX};

  int LowestHeightWorthStoring() const;

  int min_table_height_ = LowestHeightWorthStoring();
};

static_assert(Game<GeneratedGame> && Notation<GeneratedGame>);
static_assert(Evaluates<GeneratedGame> && PredictsWork<GeneratedGame>);

}  // namespace cutnode::generated
