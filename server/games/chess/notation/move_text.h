// Moves as text.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/chess/notation/words.h"
#include "games/chess/rules/board.h"

namespace cutnode::chess {

// e2e4, e1g1, a7a8q.
std::string UciName(Move move);

// Standard algebraic notation of a legal move: Nf3, exd5, O-O, e8=Q#.
std::string SanName(const Board& board, Move move);

// Takes a word that ends at a space or one of `stops`, with a promotion that stands apart from it:
// "a8 = Q", "a8(Q)".
std::string_view TakeMove(Words& words, std::string_view stops);

// Whether `word` has the shape of a move, in any language.
bool LooksLikeMove(std::string_view word);
// "--", "Z0" or "0000".
bool IsNullMove(std::string_view word);

// Reads a legal move in UCI, SAN or long algebraic notation, in either case and with any marks.
absl::StatusOr<Move> ReadMove(const Board& board, std::string_view text);

// Whether `word` is nothing but marks, such as "+", "!?" or "e.p.".
bool IsMark(std::string_view word);

// The piece of a letter in either case, or kNoPiece.
Piece PieceOfLetter(char letter);

}  // namespace cutnode::chess
