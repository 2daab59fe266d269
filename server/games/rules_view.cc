#include "games/rules_view.h"

#include "games/quote.h"

namespace cutnode {

absl::Status NoVariantError(std::string_view variant) {
  return absl::InvalidArgumentError("this program has no rules for the variant " + Quote(variant));
}

absl::StatusOr<Move> PlayNamed(RulesView& view, std::string_view text, size_t number) {
  absl::StatusOr<Move> move =
      view.MoveCount() == 0
          ? absl::InvalidArgumentError("the game is already over; leave out the moves from here")
          : view.ParseMove(text);
  if (!move.ok()) return Prefixed("move " + std::to_string(number), move.status());
  view.Play(*move);
  return move;
}

}  // namespace cutnode
