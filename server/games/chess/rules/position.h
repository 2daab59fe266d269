#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "games/chess/rules/board.h"

namespace cutnode::chess {

// Fifty moves of each side without a capture or a pawn's move.
inline constexpr int kMaxClock = 100;

// A board, with all of its past that the rules ask about.
struct Position {
  Board board;
  int clock = 0;  // Plies since the last capture or pawn's move.
  int move_number = 1;
  int ply = 0;  // Since the position that was asked about, which mates are counted from.

  uint8_t earlier = 0;  // How often this board has stood before,
  uint8_t cycle = 0;    // and how many plies ago it last did.

  // The moves since the oldest board that may still come again. Taking them back finds a
  // repetition with certainty, where a list of hashes would only make it likely.
  uint8_t trail_size = 0;
  std::array<uint16_t, kMaxClock> trail_moves{};

  std::span<const uint16_t> trail() const { return {trail_moves.data(), trail_size}; }

  // `move` is legal on the board.
  void Play(Move move);
  // The position where the trail starts.
  Position BeforeTrail() const;

  // By threefold repetition, the fifty-move rule or insufficient material, unless it is mate.
  bool Drawn() const;
};

}  // namespace cutnode::chess
