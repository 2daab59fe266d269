// The elementary endings, solved by retrograde analysis: a bare king against a queen, a rook, a
// pawn, two bishops, or a bishop and a knight. Each is solved at its first use. Thread-safe.
//
// They know nothing of repetitions or the fifty-move rule.
#pragma once

#include <optional>

#include "games/chess/rules/board.h"

namespace cutnode::chess {

// Whether the board has one of these endings, and no right to castle.
bool IsElementary(const Board& board);

// The plies until the bare king of an elementary ending is mated, or nothing if it draws.
std::optional<int> PliesToMate(const Board& board);

// Whether the pawn of king and pawn against king wins. Quick enough for the evaluation.
bool PawnWins(const Board& board);

}  // namespace cutnode::chess
