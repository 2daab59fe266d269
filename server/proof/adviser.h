// What the builder asks of the search, with the game's type erased.
#pragma once

#include <optional>

#include "search/game.h"

namespace cutnode::proof {

// Follows the builder's line of play. Values are for the side to move, in a game that is not over.
// Once a limit has been met, every answer is no.
class Adviser {
 public:
  virtual ~Adviser() = default;

  virtual void Play(Move move) = 0;
  virtual void Undo() = 0;

  // Counts one of the builder's nodes against the limits, and says whether it may go on.
  virtual bool Continues() = 0;
  // A move that is worth at least `gamma`: a quick win, else `hint`, which is legal, else any.
  virtual std::optional<Move> Find(Value gamma, std::optional<Move> hint) = 0;
  // Whether `move` is shown to be worth at least `gamma`.
  virtual bool Keeps(Move move, Value gamma) = 0;
};

}  // namespace cutnode::proof
