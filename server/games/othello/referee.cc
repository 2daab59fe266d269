#include "games/othello/referee.h"

#include <array>

#include "games/othello/notation/notation.h"
#include "games/quote.h"

namespace cutnode::othello {
namespace {

struct RefereeRules : NotatedRules {
  static constexpr RefereeTraits kTraits = {.packs_moves = false};

  static Bounds Reach(const State& /*state*/) { return kAllScores; }
  static std::array<Bits, 3> Pack(const State& state) {
    return {state.board.own, state.board.theirs, static_cast<Bits>(state.mover)};
  }
};

}  // namespace

OpenedReferee OpenReferee(std::string_view position) {
  std::string_view rest = position;
  const absl::StatusOr<Position> start = TakeBoard(rest);
  if (!start.ok()) return start.status();
  if (BoardText(*start) != position) {
    return absl::InvalidArgumentError(Quote(position) + " is not in the canonical notation");
  }
  return std::make_unique<RefereeOf<RefereeRules>>(RefereeRules(), *start);
}

}  // namespace cutnode::othello
