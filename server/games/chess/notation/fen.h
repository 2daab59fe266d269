// Positions as text.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/chess/notation/words.h"
#include "games/chess/rules/position.h"
#include "games/diagram.h"
#include "games/words.h"

namespace cutnode::chess {

inline constexpr std::string_view kStartFen =
    "rnbqkbnr/pppppppp/8/8/8/8/PPPPPPPP/RNBQKBNR w KQkq - 0 1";

// Takes a FEN from the front of `words`. Its later fields may be missing. Refuses an impossible
// position. With `warnings`, a castling right or an en passant square that the board rules out is
// dropped instead.
absl::StatusOr<Position> TakeFen(Words& words, Warnings* warnings = nullptr);

// Reads the half-move clock or the move number.
absl::StatusOr<int> ReadCounter(std::string_view name, std::string_view word);

// All six fields. The en passant square is given only if a capture there is legal.
std::string Fen(const Position& position);

// The position with all that it remembers: a FEN, and then "moves" and the trail if there is one.
std::string FenWithTrail(const Position& position);

std::string DrawBoard(const Board& board);
// Its key is the first four fields of the FEN, which decide a repetition.
Diagram DiagramOf(const Board& board);

}  // namespace cutnode::chess
