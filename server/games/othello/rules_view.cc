#include "games/rules_view.h"

#include <array>

#include "games/othello/notation/notation.h"
#include "games/quote.h"

namespace cutnode::othello {
namespace {

struct ViewedRules : NotatedRules {
  static constexpr RulesTraits kTraits = {.packs_moves = false};

  static Bounds Reach(const State& /*state*/) { return kAllScores; }
  static std::array<Bits, 3> Pack(const State& state) {
    return {state.board.own, state.board.theirs, static_cast<Bits>(state.mover)};
  }
};

}  // namespace

OpenedRules OpenRules(std::string_view variant, std::string_view position) {
  if (!variant.empty()) return NoVariantError(variant);
  std::string_view rest = position;
  const absl::StatusOr<Position> start = TakeBoard(rest);
  if (!start.ok()) return start.status();
  if (BoardText(*start) != position) {
    return absl::InvalidArgumentError(Quote(position) + " is not in the canonical notation");
  }
  return std::make_unique<RulesViewOf<ViewedRules>>(ViewedRules(), *start);
}

}  // namespace cutnode::othello
