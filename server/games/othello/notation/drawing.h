// Boards in other forms than one run of 64 cells.
#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "games/othello/rules/rules.h"
#include "games/words.h"

namespace cutnode::othello {

// Whether `text` is a board with labels, as cutnode and Edax draw it, one in emoji, or an array.
bool IsDrawing(std::string_view text);

// In an array 1 is Black, and -1 or 2 is White. If the side to move is not given, it is the one
// whose turn it would be without passes.
absl::StatusOr<Position> ReadDrawing(std::string_view text, Warnings& warnings);

// As Edax writes it into PGN: the rows from 8 to 1, with p for Black and P for White.
absl::StatusOr<Position> ReadFen(std::string_view text);

}  // namespace cutnode::othello
