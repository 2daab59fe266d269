// Which of a drawing's symbols is the empty cell, which is X, and which is O.
#pragma once

#include "absl/status/statusor.h"
#include "games/connect4/notation/drawing.h"
#include "games/connect4/notation/grid.h"
#include "games/words.h"

namespace cutnode::connect4 {

// X and 1 always begin. Of two colours either may: the counts tell which did, or else the side that
// is said to be to move, or else the order of the stones. The grid passes its Check.
absl::StatusOr<CellGrid> AssignPlayers(const Drawing& drawing, Size size, Warnings& warnings);

}  // namespace cutnode::connect4
