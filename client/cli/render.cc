#include "client/cli/render.h"

#include <fmt/format.h>

#include <ranges>

#include "client/text/display.h"

namespace cutnode::client {
namespace {

constexpr size_t kLabelColumns = 11;
constexpr size_t kLineColumns = 100;

std::string_view LimitName(v1::StopReason reason) {
  switch (reason) {
    case v1::STOP_REASON_DEPTH:
      return "the depth limit";
    case v1::STOP_REASON_TIME:
      return "the time limit";
    case v1::STOP_REASON_NODES:
      return "the node limit";
    case v1::STOP_REASON_MEMORY:
      return "the memory limit";
    case v1::STOP_REASON_SHUTDOWN:
      return "the server's shutdown";
    default:
      return "the last report before Ctrl-C";
  }
}

bool IsSettled(const v1::SearchResult& result) {
  return result.exact() || result.stop_reason() == v1::STOP_REASON_WINDOW;
}

bool HasEstimate(const v1::SearchResult& result) {
  return !IsSettled(result) && result.depth() > 0;
}

std::string Estimate(const v1::SearchResult& result) {
  const double estimate = result.estimate();
  return fmt::format("{:.{}f} at depth {}", estimate, estimate == result.value() ? 0 : 2,
                     result.depth());
}

std::string Cost(const v1::SearchStats& stats) {
  return fmt::format("{} in {}", FormatCount(stats.nodes(), "node"),
                     FormatSeconds(stats.seconds()));
}

}  // namespace

std::string Row(std::string_view label, std::string_view text) {
  std::string rows = fmt::format("{:<{}}", label, kLabelColumns - 1);
  size_t column = rows.size();
  for (const auto word : std::views::split(text, ' ')) {
    if (column > kLabelColumns && column + 1 + word.size() > kLineColumns) {
      column = kLabelColumns - 1;
      rows.append("\n").append(column, ' ');
    }
    rows.append(" ").append(word.begin(), word.end());
    column += 1 + word.size();
  }
  return rows + '\n';
}

std::string RenderBoard(const v1::DescribePositionResponse& position) {
  if (position.game_over()) return position.board() + "\nThe game is over.\n";
  return fmt::format("{}\n{} to move.\n", position.board(), position.side_to_move());
}

std::string RenderWinner(const v1::DescribePositionResponse& position,
                         const v1::SearchResult& result, bool line_is_whole) {
  const bool wins = result.lower() > 0;
  if (wins || result.upper() < 0) {
    const std::string& winner = wins ? position.side_to_move() : position.opponent();
    if (position.game_over()) return winner + " has won.\n";
    if (!result.exact() || !line_is_whole) return winner + " wins.\n";
    const int plies = result.pv_size();
    return fmt::format("{} wins in {} ({} {}).\n", winner,
                       FormatCount((plies + (wins ? 1 : 0)) / 2, "move"), plies,
                       plies == 1 ? "ply" : "plies");
  }
  if (result.exact()) return position.game_over() ? "It is a draw.\n" : "A draw, with best play.\n";
  if (result.lower() == 0) return position.side_to_move() + " draws at least.\n";
  return result.upper() == 0 ? position.opponent() + " draws at least.\n" : "";
}

std::string RenderResult(const v1::SearchResult& result) {
  std::string text = Row("Value", RenderBounds(result));
  if (HasEstimate(result)) text += Row("Estimate", Estimate(result));
  if (!result.best_move().empty()) {
    text += Row(result.exact() ? "Best move" : "Best yet", result.best_move());
    text += Row("Line", fmt::format("{}", fmt::join(result.pv(), " ")));
  }
  std::string cost = Cost(result.stats());
  if (result.stats().threads() > 0)
    cost += " on " + FormatCount(result.stats().threads(), "thread");
  if (!IsSettled(result)) cost += fmt::format(", until {}", LimitName(result.stop_reason()));
  return text + Row("Searched", cost);
}

std::string RenderStanding(const v1::SearchResult& result) {
  std::string text = "value " + RenderBounds(result);
  if (HasEstimate(result)) text += ", estimate " + Estimate(result);
  return text + (result.best_move().empty() ? ", game over" : ", best " + result.best_move());
}

std::string RenderBrief(const v1::SearchResult& result) {
  return fmt::format("{}, {}", RenderStanding(result), Cost(result.stats()));
}

std::string RenderBounds(const v1::SearchResult& result) {
  return FormatBounds(result.lower(), result.upper());
}

std::string RenderName(const std::string& position) {
  if (position.empty()) return "(start)";
  if (position.size() <= kLineColumns) return position;
  std::string name = position.substr(0, kLineColumns - 3);
  while (!IsUtf8(name)) name.pop_back();
  return name + "...";
}

}  // namespace cutnode::client
