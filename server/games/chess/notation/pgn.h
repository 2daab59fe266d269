// The moves of one game in PGN. A plain list of moves is such a game too.
#pragma once

#include "absl/status/status.h"
#include "games/chess/notation/record.h"
#include "games/chess/notation/words.h"

namespace cutnode::chess {

// Reads the main line from the record's start. An error gives the number of the ply, from 1.
absl::Status ReadMoves(Words words, Record& record);

}  // namespace cutnode::chess
