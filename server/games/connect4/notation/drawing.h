// A board as people and programs write it: a grid of letters, numbers or emoji, with or without a
// frame and labels; nested or flat arrays; or a row of the UCI repository's data set.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/connect4/board.h"
#include "games/words.h"

namespace cutnode::connect4 {

// A board's symbols, not yet given to the players.
struct Drawing {
  std::vector<std::string> cells;  // Row by row, from the top left. Colours are their initials.
  std::string mover;               // The symbol that is said to be to move, if any.
  bool by_columns = false;         // It came column by column, as in the UCI data set.
};

// Whether `text` is meant as a board. No legal list of moves is.
bool IsDrawing(std::string_view text, Size size);

absl::StatusOr<Drawing> ReadDrawing(std::string_view text, Size size);

}  // namespace cutnode::connect4
