#include "client/cli/render/chess.h"

#include <fmt/core.h>

#include <cstdlib>

#include "client/text/display.h"

namespace cutnode::client {
namespace {

constexpr int32_t kValueOfMate = 32767;  // Less its plies.
constexpr int32_t kGreatestEstimate = 32000;

// The winner's own moves, for a value that is a mate by either side.
int32_t MovesOfMate(int32_t value) { return (kValueOfMate - std::abs(value) + 1) / 2; }

}  // namespace

std::string Turn::Numbered(std::string_view san, std::string_view gap) const {
  return fmt::format("{}{}{}{}", number, white ? "." : "...", gap, san);
}

template <class Found>
std::string ChessScore(const Found& found, Turn turn) {
  const v1::Outcome& outcome = found.outcome();
  const std::string doubt = outcome.proven() || outcome.tablebase() ? "" : "~";
  const int sign = turn.white ? 1 : -1;
  if (found.mate() != 0) return fmt::format("{}#{}", doubt, sign * found.mate());
  if (outcome.kind() == v1::OUTCOME_KIND_DRAW) return "draw";
  if (outcome.kind() == v1::OUTCOME_KIND_WIN)
    return doubt + (outcome.player() == v1::PLAYER_MAX ? "1-0" : "0-1");
  if (std::abs(found.value()) > kGreatestEstimate) return "unknown";  // It is a bound on a mate.
  return found.value() == 0 ? "0.00" : fmt::format("{:+.2f}", sign * found.value() / 100.0);
}

template std::string ChessScore(const v1::SearchResult&, Turn);
template std::string ChessScore(const v1::MoveScore&, Turn);

std::string MateBounds(const v1::SearchResult& result, bool seeks_mate) {
  if (result.exact()) return "";
  const int32_t own = MovesOfMate(result.upper());
  const int32_t other = MovesOfMate(result.lower());
  if (result.lower() > 0) return fmt::format("the shortest takes {} to {} moves", own, other);
  if (result.upper() < 0) return fmt::format("the shortest takes {} to {} moves", other, own);
  if (!seeks_mate || result.upper() <= kGreatestEstimate || own == 1) return "";
  return fmt::format("{} has no mate within {}", Turn::Of(result).white ? "White" : "Black",
                     FormatCount(own - 1, "move"));
}

}  // namespace cutnode::client
