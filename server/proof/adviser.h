// What the builder asks of the search, with the game's type erased.
#pragma once

#include <memory>
#include <optional>

#include "search/game.h"
#include "search/parallel/worker.h"

namespace cutnode::proof {

// Follows one line of play, on one thread at a time. Values are for the side to move, in a game
// that is not over. A worker that has been stopped gets no for an answer.
class Adviser {
 public:
  virtual ~Adviser() = default;

  virtual void Play(Move move) = 0;
  virtual void Undo() = 0;
  // Another adviser, which starts where this one stands. Several threads may ask for one at once.
  virtual std::unique_ptr<Adviser> Fork() const = 0;

  // A move that is worth at least `gamma`.
  virtual std::optional<Move> Find(Worker& worker, Value gamma) = 0;
  // Whether `move` is shown to be worth at least `gamma`.
  virtual bool Keeps(Worker& worker, Move move, Value gamma) = 0;
};

}  // namespace cutnode::proof
