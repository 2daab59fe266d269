// How a review's marks are written and drawn, and what they add up to.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "cutnode/v1/service.pb.h"

namespace cutnode::client {

struct MarkStyle {
  v1::Mark mark;
  std::string_view sign;
  std::string_view nag;  // PGN's numeric annotation glyph for the sign.
  std::string_view name;
  std::string_view plural;
  std::string_view colour;
};

inline constexpr std::array<MarkStyle, 3> kMarkStyles = {{
    {v1::MARK_BLUNDER, "??", "$4", "blunder", "blunders", "#d55e00"},
    {v1::MARK_MISTAKE, "?", "$2", "mistake", "mistakes", "#cc79a7"},
    {v1::MARK_INACCURACY, "?!", "$6", "inaccuracy", "inaccuracies", "#e69f00"},
}};

// Null for a move without a mark.
inline const MarkStyle* StyleOf(const v1::ReviewResponse& move) {
  const auto* style = std::ranges::find(kMarkStyles, move.mark(), &MarkStyle::mark);
  return style == kMarkStyles.end() ? nullptr : style;
}

// The mean accuracy of the player's moves, if any has one.
inline std::optional<double> AccuracyOf(v1::Player player,
                                        std::span<const v1::ReviewResponse> moves) {
  double sum = 0;
  int count = 0;
  for (const v1::ReviewResponse& move : moves) {
    if (move.player() != player || !move.has_accuracy()) continue;
    sum += move.accuracy();
    ++count;
  }
  return count == 0 ? std::nullopt : std::optional(sum / count);
}

}  // namespace cutnode::client
