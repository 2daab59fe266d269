// Games that the evaluation plays against itself, and their labels. All is seeded and serial.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <random>
#include <vector>

#include "games/othello/game.h"
#include "search/parallel/pool.h"
#include "search/table/table.h"

namespace cutnode::othello {

// Unlike the standard distributions, a remainder is the same with every library.
using Random = std::mt19937_64;

// The squares that were played, without the passes.
using Squares = std::vector<uint8_t>;

// A search meets far more lopsided positions than good play does, so the game opens at random and
// has random moves later too.
Squares PlayGame(const Othello& game, Random& random);

// The board of `squares` with `empty` squares left, if the game was still on.
std::optional<Position> PositionOf(const Othello& game, const Squares& squares, int empty);

// Finds exact scores with the project's own search.
class Scorer {
 public:
  Scorer();
  int Solve(const Othello& game, const Position& position);

 private:
  Pool pool_{1};
  std::unique_ptr<Table> table_;
};

}  // namespace cutnode::othello
