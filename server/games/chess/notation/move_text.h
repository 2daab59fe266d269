// Moves as text.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/chess/rules/board.h"

namespace cutnode::chess {

// e2e4, e1g1, a7a8q.
std::string UciName(Move move);

// Reads a legal move in UCI, SAN or long algebraic notation, in either case and with any marks.
absl::StatusOr<Move> ReadMove(const Board& board, std::string_view text);

// Whether `word` is nothing but marks, such as "+", "!?" or "e.p.".
bool IsMark(std::string_view word);

// The piece of a letter in either case, or kNoPiece.
Piece PieceOfLetter(char letter);

}  // namespace cutnode::chess
