#pragma once

#include <optional>

#include "games/chess/rules/position.h"
#include "search/selective/tablebase.h"

namespace cutnode::chess {

// The best play in an unfinished game, by the elementary endings or else by the Syzygy files. It
// heeds the fifty-move rule, and a repetition that the next move would complete.
std::optional<TablebaseLine> PlayByTablebase(const Position& position);

}  // namespace cutnode::chess
