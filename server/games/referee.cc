#include "games/referee.h"

#include "games/quote.h"

namespace cutnode {

absl::StatusOr<Move> PlayNamed(Referee& referee, std::string_view text, size_t number) {
  absl::StatusOr<Move> move =
      referee.MoveCount() == 0
          ? absl::InvalidArgumentError("the game is already over; leave out the moves from here")
          : referee.ParseMove(text);
  if (!move.ok()) return Prefixed("move " + std::to_string(number), move.status());
  referee.Play(*move);
  return move;
}

}  // namespace cutnode
