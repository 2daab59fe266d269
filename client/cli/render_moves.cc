#include "client/cli/render_moves.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "client/cli/columns.h"
#include "client/rpc/check.h"
#include "client/text/display.h"

namespace cutnode::client {
namespace {

// With a window, a bound may be all that was asked for.
bool IsAnswered(const v1::SearchResult& result, const v1::MoveScore& score) {
  return score.exact() || MetNoLimit(result);
}

std::string ValueCell(const v1::SearchResult& result, const v1::MoveScore& score) {
  const bool bounded = IsAnswered(result, score) && !score.exact();
  return bounded ? FormatBounds(score.lower(), score.upper()) : RenderValue(score);
}

}  // namespace

std::string RenderValue(double value, bool proven) {
  return fmt::format("{}{:.{}f}", proven ? "" : "~", value, value == std::round(value) ? 0 : 2);
}

std::string RenderMoves(const v1::SearchResult& result) {
  std::vector<Cells> rows = {{"Move", "Value", "Outcome"}};
  for (const v1::MoveScore& score : result.moves()) {
    rows.push_back({score.move(), ValueCell(result, score), score.outcome().summary()});
  }
  const auto answered = [&](const v1::MoveScore& score) { return IsAnswered(result, score); };
  if (std::ranges::all_of(result.moves(), answered)) return Tabulate("<><", rows);

  rows[0].insert(rows[0].begin() + 2, "Proven");
  for (int index = 0; const v1::MoveScore& score : result.moves()) {
    Cells& row = rows[++index];
    row.insert(row.begin() + 2, FormatBounds(score.lower(), score.upper()));
  }
  return Tabulate("<><<", rows);
}

std::string RenderMovesBriefly(const v1::SearchResult& result) {
  std::vector<std::string> scores;
  for (const v1::MoveScore& score : result.moves()) {
    scores.push_back(fmt::format("{}: {}", score.move(), ValueCell(result, score)));
  }
  return fmt::format("{}", fmt::join(scores, ", "));
}

}  // namespace cutnode::client
