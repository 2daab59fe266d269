#include "client/cli/render/result.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include <cmath>
#include <vector>
#include "absl/strings/ascii.h"
#include "client/cli/render/chess.h"
#include "client/cli/render/columns.h"
#include "client/rpc/check.h"
#include "client/text/display.h"
#include "common/utf8.h"

namespace cutnode::client {
namespace {

constexpr size_t kLabelColumns = 11;
constexpr size_t kLineColumns = 100;
constexpr size_t kLongestSanMove = 7;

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

bool IsSettled(const v1::SearchResult& result) { return result.exact() || MetNoLimit(result); }

bool HasEstimate(const v1::SearchResult& result) {
  return !IsChess(result) && !IsSettled(result) && result.depth() > 0;
}

std::string Estimate(const v1::SearchResult& result) {
  const double estimate = result.estimate();
  return fmt::format("{:.{}f} at depth {}", estimate, estimate == result.value() ? 0 : 2,
                     result.depth());
}

std::string OnlyMoves(const v1::SearchResult& result) {
  return fmt::format(
      "{}", fmt::join(IsChess(result) ? result.only_moves_san() : result.only_moves(), " "));
}

// The score, with its depth if it is an estimate.
std::string ChessValue(const v1::SearchResult& result, bool seeks_mate) {
  const v1::Outcome& outcome = result.outcome();
  std::string text = RenderValue(result);
  const bool known = outcome.proven() && outcome.kind() != v1::OUTCOME_KIND_DRAW_AT_LEAST;
  if (outcome.tablebase()) {
    text += " by the tablebase";
  } else if (!known && result.depth() > 0) {
    text += fmt::format(" at depth {}", result.depth());
  }
  const std::string bounds = MateBounds(result, seeks_mate);
  return bounds.empty() ? text : fmt::format("{} ({})", text, bounds);
}

std::string Cost(const v1::SearchStats& stats) {
  return fmt::format("{} in {}", FormatCount(stats.nodes(), "node"),
                     FormatSeconds(stats.seconds()));
}

// With a window, a bound may be all that was asked for.
bool IsAnswered(const v1::SearchResult& result, const v1::MoveScore& score) {
  return score.exact() || MetNoLimit(result);
}

std::string ValueCell(const v1::SearchResult& result, const v1::MoveScore& score) {
  const bool bounded = !IsChess(result) && IsAnswered(result, score) && !score.exact();
  return bounded ? FormatBounds(score.lower(), score.upper()) : RenderValue(result, score);
}

}  // namespace

std::string Row(std::string_view label, std::string_view text) {
  std::string rows = fmt::format("{:<{}}", label, kLabelColumns - 1);
  size_t column = rows.size();
  for (const auto word : std::views::split(text, ' ')) {
    // A move's number stays with its move.
    const bool numbers = word.size() > 1 && word.back() == '.' && absl::ascii_isdigit(word.front());
    const size_t room = word.size() + (numbers ? kLongestSanMove + 1 : 0);
    if (column > kLabelColumns && column + 1 + room > kLineColumns) {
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

std::string RenderLegalMoves(const v1::DescribePositionResponse& position) {
  constexpr int kMaxShownMoves = 256;
  std::vector<std::string_view> moves(position.legal_moves().begin(), position.legal_moves().end());
  for (int index = 0; index < position.moves_size(); ++index)
    moves.at(index) = position.moves(index).label();
  const int shown = std::min(position.legal_moves_size(), kMaxShownMoves);
  std::string list = fmt::format("{}", fmt::join(moves.begin(), moves.begin() + shown, " "));
  if (std::cmp_less(shown, position.legal_move_count())) {
    list += fmt::format(" and {} more", FormatCount(position.legal_move_count() - shown));
  }
  return Row("Moves", list);
}

std::string RenderWinner(const v1::SearchResult& result) {
  const v1::OutcomeKind kind = result.outcome().kind();
  const bool tells = (kind != v1::OUTCOME_KIND_UNSPECIFIED && kind != v1::OUTCOME_KIND_SCORE) ||
                     result.stop_reason() == v1::STOP_REASON_NO_MATE;
  return tells ? result.outcome().summary() + '\n' : "";
}

std::string RenderResult(const v1::SearchResult& result, bool seeks_mate) {
  std::string text = result.moves().empty() ? "" : RenderMoves(result) + '\n';
  if (!result.only_moves().empty()) text += Row("Only", OnlyMoves(result));
  text += Row("Value", IsChess(result) ? ChessValue(result, seeks_mate) : RenderBounds(result));
  if (HasEstimate(result)) text += Row("Estimate", Estimate(result));
  if (result.outcome().kind() == v1::OUTCOME_KIND_SCORE) {
    text += Row("Outcome", result.outcome().summary());
  }
  if (!result.best_move().empty()) {
    const bool known = result.exact() || result.outcome().tablebase();
    text += Row(result.skill() > 0 ? "Plays"
                : known            ? "Best move"
                                   : "Best yet",
                RenderMove(result));
    text += Row("Line", IsChess(result) ? Turn::Of(result).Line(result.pv_san())
                                        : fmt::format("{}", fmt::join(result.pv(), " ")));
  }
  std::string cost = Cost(result.stats());
  if (result.stats().threads() > 0)
    cost += " on " + FormatCount(result.stats().threads(), "thread");
  if (result.book()) cost += ", with the value from a book";
  if (result.skill() > 0) {
    cost += fmt::format(", at skill {}", result.skill());
  } else if (result.moves().empty() ? !IsSettled(result) : !MetNoLimit(result)) {
    cost += fmt::format(", until {}", LimitName(result.stop_reason()));
  }
  return text + Row("Searched", cost);
}

std::string RenderStanding(const v1::SearchResult& result, bool seeks_mate) {
  std::string text =
      "value " + (IsChess(result) ? ChessValue(result, seeks_mate) : RenderBounds(result));
  if (HasEstimate(result)) text += ", estimate " + Estimate(result);
  if (!result.only_moves().empty()) text += " with only " + OnlyMoves(result);
  if (result.best_move().empty()) return text + ", game over";
  return text + (result.skill() > 0 ? ", plays " : ", best ") + RenderMove(result);
}

std::string RenderBrief(const v1::SearchResult& result, bool seeks_mate) {
  const std::string moves = result.moves().empty() ? "" : "; moves " + RenderMovesBriefly(result);
  return fmt::format("{}{}, {}{}", RenderStanding(result, seeks_mate),
                     result.book() ? ", from a book" : "", Cost(result.stats()), moves);
}

std::string RenderBounds(const v1::SearchResult& result) {
  return IsChess(result) ? RenderValue(result) : FormatBounds(result.lower(), result.upper());
}

std::string RenderName(const std::string& position) {
  if (position.empty()) return "(start)";
  if (position.size() <= kLineColumns) return position;
  std::string name = position.substr(0, kLineColumns - 3);
  while (!IsUtf8(name)) name.pop_back();
  return name + "...";
}

std::string RenderValue(double value, bool proven) {
  return fmt::format("{}{:.{}f}", proven ? "" : "~", value, value == std::round(value) ? 0 : 2);
}

std::string RenderValue(const v1::SearchResult& result) {
  return IsChess(result) ? ChessScore(result, Turn::Of(result))
                         : RenderValue(result.estimate(), result.exact());
}

std::string RenderValue(const v1::SearchResult& result, const v1::MoveScore& score) {
  return IsChess(result) ? ChessScore(score, Turn::Of(result))
                         : RenderValue(score.estimate(), score.exact());
}

std::string RenderMove(const v1::SearchResult& result) {
  return result.pv_san().empty() ? result.best_move() : Turn::Of(result).Numbered(result.pv_san(0));
}

std::string RenderMove(const v1::SearchResult& result, const v1::MoveScore& score) {
  return score.pv_san().empty() ? score.move() : Turn::Of(result).Numbered(score.pv_san(0));
}

std::string RenderMoves(const v1::SearchResult& result) {
  std::vector<Cells> rows = {{"Move", "Value", "Outcome"}};
  for (const v1::MoveScore& score : result.moves()) {
    rows.push_back(
        {RenderMove(result, score), ValueCell(result, score), score.outcome().summary()});
  }
  const auto answered = [&](const v1::MoveScore& score) { return IsAnswered(result, score); };
  if (IsChess(result) || std::ranges::all_of(result.moves(), answered))
    return Tabulate("<><", rows);

  rows[0].insert(rows[0].begin() + 2, "Proven");
  for (int index = 0; const v1::MoveScore& score : result.moves()) {
    Cells& row = rows[++index];
    row.insert(row.begin() + 2, FormatBounds(score.lower(), score.upper()));
  }
  const bool mixed = std::ranges::any_of(result.moves(), answered);
  return Tabulate("<><<", rows) +
         (mixed ? "A move marked ~ is only estimated: it may be worse than one that is proven.\n"
                : "");
}

std::string RenderMovesBriefly(const v1::SearchResult& result) {
  std::vector<std::string> scores;
  for (const v1::MoveScore& score : result.moves()) {
    scores.push_back(fmt::format("{}: {}", RenderMove(result, score), ValueCell(result, score)));
  }
  return fmt::format("{}", fmt::join(scores, ", "));
}

}  // namespace cutnode::client
