#pragma once

#include <optional>
#include <string>

#include "games/chess/rules/board.h"

namespace cutnode::chess {

// Why no game can reach `board`, as far as its material and its last move show. The board is as a
// FEN gave it: its checkers are not known, and its en passant square may have no taker.
std::optional<std::string> WhyImpossible(const Board& board);

}  // namespace cutnode::chess
