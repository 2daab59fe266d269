// The operations of an EPD line, which follow its board.
#pragma once

#include "absl/status/status.h"
#include "games/chess/notation/record.h"
#include "games/chess/notation/words.h"

namespace cutnode::chess {

// Whether what follows a board is operations, and not moves.
bool AreOperations(Words words);

// Takes the expected answer from bm, am and dm, and the counters from hmvc and fmvn. Other
// operations are passed over.
absl::Status ReadOperations(Words words, Record& record);

}  // namespace cutnode::chess
