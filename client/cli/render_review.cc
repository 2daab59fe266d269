#include "client/cli/render_review.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "client/cli/columns.h"
#include "client/cli/marks.h"
#include "client/cli/render.h"
#include "client/cli/render_moves.h"
#include "client/text/display.h"

namespace cutnode::client {
namespace {

Cells ReviewRow(const v1::ReviewResponse& move) {
  const v1::MoveScore& played = move.played();
  const v1::SearchResult& best = move.result();
  const MarkStyle* style = StyleOf(move);
  const bool counts_loss = move.loss() > 0 && played.mate() == 0 && best.mate() == 0;
  return {std::to_string(move.number()),
          move.side(),
          fmt::format("{}{}", played.move(), style != nullptr ? style->sign : ""),
          RenderValue(played),
          best.best_move(),
          RenderValue(best),
          counts_loss ? RenderValue(move.loss(), move.proven()) : "",
          style != nullptr ? fmt::format("{}: {}", style->name, played.outcome().summary()) : ""};
}

// Empty if the player made none of the moves.
std::string ErrorsOf(v1::Player player, std::span<const v1::ReviewResponse> moves) {
  const auto first = std::ranges::find(moves, player, &v1::ReviewResponse::player);
  if (first == moves.end()) return "";
  std::string counts;
  for (const MarkStyle& style : kMarkStyles) {
    const auto count = std::ranges::count_if(moves, [&](const v1::ReviewResponse& move) {
      return move.player() == player && move.mark() == style.mark;
    });
    counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", count,
                          count == 1 ? style.name : style.plural);
  }
  return Row(first->side(), counts);
}

}  // namespace

std::string RenderReview(std::span<const v1::ReviewResponse> moves) {
  std::vector<Cells> rows = {{"No.", "Side", "Played", "Value", "Best", "Value", "Lost", ""}};
  uint64_t nodes = 0;
  double seconds = 0;
  for (const v1::ReviewResponse& move : moves) {
    rows.push_back(ReviewRow(move));
    nodes += move.result().stats().nodes();
    seconds += move.result().stats().seconds();
  }
  return Tabulate("><<><>><", rows) + "\n" + ErrorsOf(v1::PLAYER_MAX, moves) +
         ErrorsOf(v1::PLAYER_MIN, moves) +
         Row("Searched", FormatCount(nodes, "node") + " in " + FormatSeconds(seconds));
}

}  // namespace cutnode::client
