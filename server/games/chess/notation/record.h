// Reads a position in any of its notations: a FEN, an EPD line, moves from the start or from a
// FEN, or a game in PGN.
#pragma once

#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/chess/rules/position.h"
#include "games/expected.h"
#include "games/words.h"

namespace cutnode::chess {

struct Record {
  Position start;
  std::vector<Move> moves;  // Each is legal on its board. They may go on past an unclaimed draw.
  Expected expected;
  Warnings warnings;
  bool has_board = false;  // The text gave `start`.
};

absl::StatusOr<Record> ReadRecord(std::string_view text);

}  // namespace cutnode::chess
