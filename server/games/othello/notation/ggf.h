#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "games/othello/notation/record.h"

namespace cutnode::othello {

// One game in the Generic Game Format, which starts with "(;": "(;GM[Othello]BO[8 ... *]B[f5];)".
// Names, clocks and the players' own evaluations are passed over.
absl::StatusOr<Record> ReadGgf(std::string_view text);

}  // namespace cutnode::othello
