// What a proof claims, and who still has to show it.
//
// A claim is a pair of bounds on the value for Max, where an infinite end claims nothing. Max
// shows the lower bound by a strategy (a min solution tree), and Min the upper one.
#pragma once

#include <cstdint>

#include "games/rules_view.h"
#include "search/value.h"

namespace cutnode::proof {

// The sides whose bound has yet to be shown at some node.
class Provers {
 public:
  constexpr Provers() = default;
  static constexpr Provers Of(Bounds claim) {
    return Provers(static_cast<int>(claim.lower > -kInfinity) * Bit(Side::kMax) |
                   static_cast<int>(claim.upper < kInfinity) * Bit(Side::kMin));
  }

  constexpr bool empty() const { return bits_ == 0; }
  constexpr bool Has(Side side) const { return (bits_ & Bit(side)) != 0; }
  constexpr bool Includes(Provers others) const { return (others.bits_ & ~bits_) == 0; }
  constexpr Provers Without(Side side) const { return Provers(bits_ & ~Bit(side)); }

  // Those who are left where the rules confine the score to `scores`.
  constexpr Provers Unsettled(Bounds claim, Bounds scores) const {
    const Provers left = scores.lower >= claim.lower ? Without(Side::kMax) : *this;
    return scores.upper <= claim.upper ? left.Without(Side::kMin) : left;
  }

 private:
  explicit constexpr Provers(int bits) : bits_(static_cast<uint8_t>(bits)) {}
  static constexpr int Bit(Side side) { return side == Side::kMax ? 1 : 2; }

  uint8_t bits_ = 0;
};

// The side that results give values for, at the view's position.
inline Side ReportedSide(const RulesView& view) {
  return view.traits().has_winner ? view.Mover() : Side::kMax;
}

// Turns bounds for Max into bounds for `side`, and back.
constexpr Bounds SeenBy(Side side, Bounds bounds) { return side == Side::kMax ? bounds : -bounds; }

// Whether the game's lemmas show the bound of each of `provers`, where `view` stands.
inline bool Secured(const RulesView& view, Bounds claim, Provers provers) {
  return (!provers.Has(Side::kMax) || view.Secures(Side::kMax, claim.lower)) &&
         (!provers.Has(Side::kMin) || view.Secures(Side::kMin, -claim.upper));
}

// The size of a proof's graph. Leaves and links are among the nodes.
struct Census {
  uint64_t nodes = 0;
  uint64_t leaves = 0;
  uint64_t links = 0;

  bool operator==(const Census&) const = default;
};

}  // namespace cutnode::proof
