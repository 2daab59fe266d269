// Values of positions, and bounds on them.
#pragma once

#include <algorithm>
#include <cstdint>

namespace cutnode {

// A position's worth to the side to move. Its worth to Max always fits in 32 bits; the type is
// wider so that any such value can be negated or stepped past.
using Value = int64_t;

// Beyond every value, and safe to negate.
inline constexpr Value kInfinity = Value{1} << 40;

// Max moves first, unless a position says otherwise.
enum class Side : uint8_t { kMax, kMin };

constexpr Side Opponent(Side side) { return side == Side::kMax ? Side::kMin : Side::kMax; }

// lower <= value <= upper.
struct Bounds {
  Value lower = -kInfinity;
  Value upper = kInfinity;

  static constexpr Bounds Exactly(Value value) { return {value, value}; }

  constexpr bool exact() const { return lower == upper; }
  constexpr Value Clamp(Value value) const { return std::min(std::max(value, lower), upper); }

  // Whether these bounds answer the test "value >= gamma", and the fail-soft answer if they do.
  constexpr bool Decides(Value gamma) const { return lower >= gamma || upper < gamma; }
  constexpr Value Answer(Value gamma) const { return lower >= gamma ? lower : upper; }

  // Takes in the fail-soft answer to the test "value >= gamma".
  constexpr void Learn(Value gamma, Value answer) {
    if (answer >= gamma) {
      lower = std::max(lower, answer);
    } else {
      upper = std::min(upper, answer);
    }
  }

  // The same bounds as the opponent sees them.
  constexpr Bounds operator-() const { return {-upper, -lower}; }
  constexpr Bounds operator*(Value scale) const { return {lower * scale, upper * scale}; }
  // What both sets of bounds prove together.
  constexpr Bounds operator&(Bounds other) const {
    return {std::max(lower, other.lower), std::min(upper, other.upper)};
  }
  constexpr bool operator==(const Bounds&) const = default;
};

}  // namespace cutnode
