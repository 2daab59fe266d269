// Reads a position in any of its notations: moves, a link that holds them, or a board. Each may
// end with the answer that a suite expects.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/connect4/notation/grid.h"
#include "games/expected.h"
#include "games/words.h"

namespace cutnode::connect4 {

struct Record {
  std::optional<CellGrid> board;
  std::vector<std::string> moves;  // If there is no board. Each is yet to be read by ParseColumn.
  int first_column = 1;            // The number of the leftmost column in `moves`.
  Expected expected;
  Warnings warnings;
};

absl::StatusOr<Record> ReadRecord(std::string_view text, Size size, int first_column);

}  // namespace cutnode::connect4
