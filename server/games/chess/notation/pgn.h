// One game in PGN. A plain list of moves is such a game too.
#pragma once

#include <optional>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/chess/notation/record.h"
#include "games/chess/notation/words.h"

namespace cutnode::chess {

// Takes the tags from the front of `words`, and gives the FEN among them, if any.
absl::StatusOr<std::optional<std::string_view>> TakeTags(Words& words);

// Reads the main line from the record's start. An error gives the number of the ply, from 1.
absl::Status ReadMoves(Words words, Record& record);

}  // namespace cutnode::chess
