// Syzygy tablebases, read by the library Fathom. One set serves the whole process.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "games/chess/rules/position.h"

namespace cutnode::chess {

// `folders` has colons between them. No other thread may be probing.
absl::Status LoadSyzygy(const std::string& folders);

// The probes are thread-safe, and give nothing for a position that the files lack.

// 1 if the side to move wins, -1 if it loses, and else 0. It holds for a half-move clock of 0.
std::optional<int> ProbeWdl(const Board& board);

struct SyzygyMove {
  Move move;
  int wdl;  // For the mover: 2 wins and -2 loses. 1 and -1 would, but for the fifty-move rule.
  int dtz;  // The plies until a capture, a pawn's move or mate, with this one.
};

// Every legal move of an unfinished game.
std::vector<SyzygyMove> ProbeDtz(const Position& position);

}  // namespace cutnode::chess
