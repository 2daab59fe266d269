// Material won and lost on one square, in centipawns.
#pragma once

#include <array>

#include "games/chess/rules/board.h"

namespace cutnode::chess {

// By Piece. A king is never taken.
inline constexpr std::array<int, kKing + 1> kWorth = {0, 100, 325, 325, 500, 975, 0};

// What a legal move takes, and what it gains by promotion.
inline int Gain(const Board& board, Move move) {
  const int promoted = Promotion(move) == kNoPiece ? 0 : kWorth[Promotion(move)] - kWorth[kPawn];
  return kWorth[board.Victim(move)] + promoted;
}

// What is left of that once both sides have taken on its square for as long as it pays them, the
// cheapest piece first. Pins are overlooked.
int Exchange(const Board& board, Move move);

}  // namespace cutnode::chess
