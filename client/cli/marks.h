// How a review shows its marks.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "cutnode/v1/service.pb.h"

namespace cutnode::client {

struct MarkStyle {
  v1::Mark mark;
  std::string_view sign;
  std::string_view name;
  std::string_view plural;
  std::string_view colour;
};

inline constexpr std::array<MarkStyle, 3> kMarkStyles = {{
    {v1::MARK_BLUNDER, "??", "blunder", "blunders", "#d55e00"},
    {v1::MARK_MISTAKE, "?", "mistake", "mistakes", "#cc79a7"},
    {v1::MARK_INACCURACY, "?!", "inaccuracy", "inaccuracies", "#e69f00"},
}};

// Null for a move without a mark.
inline const MarkStyle* StyleOf(const v1::ReviewResponse& move) {
  const auto* style = std::ranges::find(kMarkStyles, move.mark(), &MarkStyle::mark);
  return style == kMarkStyles.end() ? nullptr : style;
}

}  // namespace cutnode::client
