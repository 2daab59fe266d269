// What a request may ask about a position's moves, and what a result says beyond its numbers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "search/value.h"

namespace cutnode {

inline constexpr int kFullSkill = 10;
inline constexpr size_t kMaxScoredMoves = 1000;

struct Selection {
  bool all = false;               // List every move,
  size_t top = 0;                 // or only this many of the best.
  std::vector<std::string> only;  // If there are any, the position has no other moves.
  int skill = 0;                  // 0 is kFullSkill.
  uint64_t seed = 0;
  size_t max_move_line = SIZE_MAX;  // Cuts the lines of scored moves, but not the result's own.

  bool lists() const { return all || top > 0; }
  bool weakened() const { return skill > 0 && skill < kFullSkill; }
  bool plain() const { return !lists() && only.empty() && !weakened() && seed == 0; }
};

// The fields mean what they do in the API's message of this name.
struct Outcome {
  enum class Kind : uint8_t { kUnknown, kWin, kDraw, kDrawAtLeast, kLead, kLevel, kScore };

  Kind kind = Kind::kUnknown;
  bool proven = false;
  std::optional<Side> player;
  std::string side;
  std::optional<int> moves;
  std::optional<int> plies;
  std::optional<double> margin;
  std::string unit;
  std::string summary;
  bool tablebase = false;
};

enum class Mark : uint8_t { kNone, kInaccuracy, kMistake, kBlunder };

}  // namespace cutnode
