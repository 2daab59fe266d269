#include "client/cli/render/review.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include <cmath>
#include <string_view>
#include <utility>
#include "client/cli/render/chess.h"
#include "client/cli/render/columns.h"
#include "client/cli/render/marks.h"
#include "client/cli/render/result.h"
#include "client/text/display.h"
#include "client/text/svg.h"

namespace cutnode::client {
namespace {

std::string_view SignOf(const v1::ReviewResponse& move) {
  const MarkStyle* style = StyleOf(move);
  return style != nullptr ? style->sign : "";
}

// A mate is on no scale with an estimate.
std::string LossCell(const v1::ReviewResponse& move) {
  if (move.loss() == 0) return "";
  if (!IsChess(move.result())) return RenderValue(move.loss(), move.proven());
  const bool decided = move.played().outcome().kind() == v1::OUTCOME_KIND_WIN ||
                       move.result().outcome().kind() == v1::OUTCOME_KIND_WIN;
  return decided ? "" : fmt::format("{:.2f}", move.loss() / 100);
}

Cells ReviewRow(const v1::ReviewResponse& move) {
  const v1::MoveScore& played = move.played();
  const v1::SearchResult& best = move.result();
  const MarkStyle* style = StyleOf(move);
  Cells row = {
      std::to_string(move.number()),
      move.side(),
      fmt::format("{}{}", played.move(), SignOf(move)),
      RenderValue(best, played),
      best.best_move(),
      RenderValue(best),
      LossCell(move),
      style != nullptr ? fmt::format("{}: {}", style->name, played.outcome().summary()) : ""};
  if (IsChess(best)) {
    row[0] = Turn::Of(best).Numbered("", "");
    row[2] = fmt::format("{}{}", played.pv_san(0), SignOf(move));
    row[4] = best.pv_san().empty() ? "" : best.pv_san(0);
  }
  return row;
}

// Empty in a game with no winner.
std::string AccuracyRow(std::span<const v1::ReviewResponse> moves) {
  std::string text;
  for (const v1::Player player : {v1::PLAYER_MAX, v1::PLAYER_MIN}) {
    const std::optional<double> accuracy = AccuracyOf(player, moves);
    if (!accuracy) continue;
    text += fmt::format("{}{} {:.0f}%", text.empty() ? "" : ", ",
                        std::ranges::find(moves, player, &v1::ReviewResponse::player)->side(),
                        *accuracy);
  }
  return text.empty() ? "" : Row("Accuracy", text);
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

// Values are for the side that moved, but in a game with no winner for Max.
bool SpeaksForMin(const v1::ReviewResponse& move) {
  return move.player() == v1::PLAYER_MIN &&
         move.played().outcome().kind() != v1::OUTCOME_KIND_SCORE;
}

// The vertical axis is linear around 0 and logarithmic beyond a typical value, so that one mate or
// quick win does not flatten the rest. All games of chess have one axis, in pawns.
class ReviewPlot {
 public:
  explicit ReviewPlot(std::span<const v1::ReviewResponse> moves)
      : moves_(moves), chess_(IsChess(moves.front().result())) {
    if (chess_) return;
    std::vector<double> sizes = {1};
    for (const v1::ReviewResponse& move : moves) {
      for (const double value : {move.played().estimate(), move.result().estimate()}) {
        if (value != 0) sizes.push_back(std::abs(value));
      }
    }
    std::ranges::sort(sizes);
    typical_ = sizes[sizes.size() / 2];
    greatest_ = sizes.back();
  }

  std::string Draw() const {
    const auto max = std::ranges::find(moves_, v1::PLAYER_MAX, &v1::ReviewResponse::player);
    const std::string title =
        chess_ ? "The value after each move, in pawns for White"
               : fmt::format("The value after each move, for {}",
                             max != moves_.end() ? max->side() : "the first player");
    return svg::Document(kRight + 40, kBottom + 90, svg::Label(kLeft, kTop - 30, "start", title),
                         Axes() + Curve() + Key());
  }

 private:
  static constexpr double kLeft = 80;
  static constexpr double kRight = 830;
  static constexpr double kTop = 60;
  static constexpr double kBottom = 380;
  static constexpr double kTickSpace = 22;
  static constexpr double kMostPawns = 10;
  static constexpr double kPawnsOfAWin = 20;
  static constexpr std::string_view kCurveColour = "#0072b2";

  double X(double number) const {
    const double first = moves_.front().number() - 1;
    return kLeft + (kRight - kLeft) * (number - first) / (moves_.back().number() - first);
  }
  double Y(double value) const {
    const double share = std::asinh(value / typical_) / std::asinh(greatest_ / typical_);
    return (kTop + kBottom) / 2 - share * (kBottom - kTop) / 2;
  }
  template <class Found>
  double Y(const v1::ReviewResponse& move, const Found& found) const {
    double value = found.estimate();
    if (chess_) {
      const double most =
          found.outcome().kind() == v1::OUTCOME_KIND_WIN ? kPawnsOfAWin : kMostPawns;
      value = std::clamp(value / 100, -most, most);
    }
    return Y(SpeaksForMin(move) ? -value : value);
  }

  std::string Axes() const {
    const auto tick = [&](double value) {
      std::string label = fmt::format("{:.10g}", value);
      if (chess_ && value > 0) label = value == kPawnsOfAWin ? "1-0" : "+" + label;
      if (chess_ && value == -kPawnsOfAWin) label = "0-1";
      return svg::Rule(kLeft, Y(value), kRight, Y(value), value == 0 ? "#888" : "#e4e4e4") +
             svg::Label(kLeft - 8, Y(value) + 4, "end", label);
    };
    std::string axes = tick(0);
    double last = 0;
    for (int exponent = -2; exponent < 10; ++exponent) {
      for (const int factor : {1, 2, 5}) {
        const double value = factor * std::pow(10, exponent);
        if (value > greatest_ || Y(last) - Y(value) < kTickSpace) continue;
        axes += tick(value) + tick(-value);
        last = value;
      }
    }
    const size_t numbers = chess_ ? moves_.size() / 2 : moves_.size();
    const size_t step = numbers <= 20 ? 1 : 5 * (numbers / 100 + 1);
    for (const v1::ReviewResponse& move : moves_) {
      const uint32_t number = chess_ ? move.result().move_number() : move.number();
      if (number % step != 0 || (chess_ && move.player() != v1::PLAYER_MAX)) continue;
      axes += svg::Label(X(move.number()), kBottom + 26, "middle", std::to_string(number));
    }
    return axes + svg::Label((kLeft + kRight) / 2, kBottom + 48, "middle", "Move");
  }

  std::string Curve() const {
    std::string lines;
    std::string dots;
    double y = Y(moves_.front(), moves_.front().result());
    for (const v1::ReviewResponse& move : moves_) {
      const double x = X(move.number());
      const double before = std::exchange(y, Y(move, move.played()));
      lines += svg::Rule(X(move.number() - 1), before, x, y, kCurveColour, 2);
      const MarkStyle* style = StyleOf(move);
      dots += Dot(x, y, style, move.played().exact());
      if (style == nullptr || style->mark == v1::MARK_INACCURACY) continue;
      dots += svg::Label(
          x, y + (y < before ? -10 : 20), "middle",
          fmt::format("{:.14}{}", RenderMove(move.result(), move.played()), style->sign));
    }
    return lines + dots;
  }

  static std::string Dot(double x, double y, const MarkStyle* style, bool proven) {
    const std::string_view colour = style != nullptr ? style->colour : kCurveColour;
    return fmt::format(
        "<circle cx='{:.1f}' cy='{:.1f}' r='{}' fill='{}' stroke='{}' stroke-width='2'/>\n", x, y,
        style != nullptr ? 5 : 2.5, proven ? colour : "white", colour);
  }

  static std::string Key() {
    constexpr double kEntryWidth = 130;
    constexpr double kY = kBottom + 70;
    std::string key;
    double x = kLeft;
    const auto add = [&](const MarkStyle* style, bool proven, std::string_view name) {
      key += Dot(x, kY, style, proven) + svg::Label(x + 12, kY + 4, "start", name);
      x += kEntryWidth;
    };
    add(nullptr, true, "proven");
    add(nullptr, false, "estimated");
    for (const MarkStyle& style : kMarkStyles) add(&style, true, style.name);
    return key;
  }

  std::span<const v1::ReviewResponse> moves_;
  const bool chess_;
  double typical_ = 1;
  double greatest_ = kPawnsOfAWin;
};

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
  // In chess, the dots after a number differ in length.
  return Tabulate(IsChess(moves.front().result()) ? "<<<><>><" : "><<><>><", rows) + "\n" +
         ErrorsOf(v1::PLAYER_MAX, moves) + ErrorsOf(v1::PLAYER_MIN, moves) + AccuracyRow(moves) +
         Row("Searched", FormatCount(nodes, "node") + " in " + FormatSeconds(seconds));
}

std::string ReviewAsSvg(std::span<const v1::ReviewResponse> moves) {
  return ReviewPlot(moves).Draw();
}

}  // namespace cutnode::client
