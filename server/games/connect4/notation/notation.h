// Connect Four as text. Columns count from 0 in here, and from 1 in the text.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/connect4/rules.h"
#include "search/game.h"

namespace cutnode::connect4 {

// "8x7", or nothing for 7x6.
absl::StatusOr<Size> ParseSize(std::string_view variant);
std::string GameName(Size size);

// The moves of "4453" or "ddec", a character each. With `has_ten`, "10" is one move, since no
// column is 0.
std::vector<std::string_view> SplitRun(std::string_view run, bool has_ten);

// A number or a letter. `first_column` is the number of the leftmost, 0 or 1.
absl::StatusOr<Move> ParseColumn(std::string_view text, Size size, int first_column = 1);
absl::Status FullColumnError(Move column, const Columns& open, int first_column = 1);
std::string ColumnName(Move column);
std::string TranscriptText(std::span<const Move> columns, Size size);

std::string_view SideName(Side side);

}  // namespace cutnode::connect4
