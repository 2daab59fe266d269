// Reads a position in any of its notations: a FEN, an EPD line, moves from the start or from a
// FEN, or a game in PGN.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "games/chess/rules/position.h"
#include "games/expected.h"
#include "games/words.h"

namespace cutnode::chess {

// Names, and values without their escapes.
using PgnTags = std::vector<std::pair<std::string, std::string>>;

struct Record {
  Position start;
  std::vector<Move> moves;  // Each is legal on its board. They may go on past an unclaimed draw.
  Expected expected;
  Warnings warnings;
  bool has_board = false;     // The text gave `start`.
  std::optional<int> winner;  // By the result after the moves: 1 is White, -1 Black, 0 neither.
  // As they would be written with `moves`: FEN and SetUp say `start`, and Result is a standard one.
  PgnTags tags;
};

absl::StatusOr<Record> ReadRecord(std::string_view text);

}  // namespace cutnode::chess
