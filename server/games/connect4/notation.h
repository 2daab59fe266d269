// Connect Four as text. Columns count from 0 in here, and from 1 in the text.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "games/connect4/rules.h"
#include "search/game.h"

namespace cutnode::connect4 {

// "8x7", or nothing for 7x6.
absl::StatusOr<Size> ParseSize(std::string_view variant);
std::string GameName(Size size);

struct Transcript {
  std::vector<std::string_view> moves;  // Each is yet to be read by ParseColumn.
  std::optional<Value> score;           // From a suite line.
};

// Splits "4453", "4 4 5 3", "d,d,e,c" or the suite line "4453 -2".
absl::StatusOr<Transcript> SplitTranscript(std::string_view text, Size size);

// A number or a letter.
absl::StatusOr<Move> ParseColumn(std::string_view text, Size size);
absl::Status FullColumnError(Move column, const Columns& open);
std::string ColumnName(Move column);
std::string TranscriptText(std::span<const Move> columns, Size size);

std::string_view SideName(Side side);
std::string DrawBoard(Size size, absl::FunctionRef<std::optional<Side>(int column, int row)> stone);

}  // namespace cutnode::connect4
