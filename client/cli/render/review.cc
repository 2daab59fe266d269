#include "client/cli/render/review.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include <cmath>
#include <string_view>
#include <utility>
#include "client/cli/render/columns.h"
#include "client/cli/render/result.h"
#include "client/text/display.h"
#include "client/text/svg.h"

namespace cutnode::client {
namespace {

struct MarkStyle {
  v1::Mark mark;
  std::string_view sign;
  std::string_view name;
  std::string_view plural;
  std::string_view colour;
};

constexpr std::array<MarkStyle, 3> kMarkStyles = {{
    {v1::MARK_BLUNDER, "??", "blunder", "blunders", "#d55e00"},
    {v1::MARK_MISTAKE, "?", "mistake", "mistakes", "#cc79a7"},
    {v1::MARK_INACCURACY, "?!", "inaccuracy", "inaccuracies", "#e69f00"},
}};

// Null for a move without a mark.
const MarkStyle* StyleOf(const v1::ReviewResponse& move) {
  const auto* style = std::ranges::find(kMarkStyles, move.mark(), &MarkStyle::mark);
  return style == kMarkStyles.end() ? nullptr : style;
}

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

// Values are for the side that moved, but in a game with no winner for Max.
bool SpeaksForMin(const v1::ReviewResponse& move) {
  return move.player() == v1::PLAYER_MIN &&
         move.played().outcome().kind() != v1::OUTCOME_KIND_SCORE;
}

// The vertical axis is linear around 0 and logarithmic beyond a typical value, so that one mate or
// quick win does not flatten the rest.
class ReviewPlot {
 public:
  explicit ReviewPlot(std::span<const v1::ReviewResponse> moves) : moves_(moves) {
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
    const std::string title = fmt::format("The value after each move, for {}",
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
  static constexpr std::string_view kCurveColour = "#0072b2";

  double X(double number) const {
    const double first = moves_.front().number() - 1;
    return kLeft + (kRight - kLeft) * (number - first) / (moves_.back().number() - first);
  }
  double Y(double value) const {
    const double share = std::asinh(value / typical_) / std::asinh(greatest_ / typical_);
    return (kTop + kBottom) / 2 - share * (kBottom - kTop) / 2;
  }
  double Y(const v1::ReviewResponse& move, double value) const {
    return Y(SpeaksForMin(move) ? -value : value);
  }

  std::string Axes() const {
    const auto tick = [&](double value) {
      return svg::Rule(kLeft, Y(value), kRight, Y(value), value == 0 ? "#888" : "#e4e4e4") +
             svg::Label(kLeft - 8, Y(value) + 4, "end", fmt::format("{:.10g}", value));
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
    const size_t step = moves_.size() <= 20 ? 1 : 5 * (moves_.size() / 100 + 1);
    for (const v1::ReviewResponse& move : moves_) {
      if (move.number() % step != 0) continue;
      axes += svg::Label(X(move.number()), kBottom + 26, "middle", std::to_string(move.number()));
    }
    return axes + svg::Label((kLeft + kRight) / 2, kBottom + 48, "middle", "Move");
  }

  std::string Curve() const {
    std::string lines;
    std::string dots;
    double y = Y(moves_.front(), moves_.front().result().estimate());
    for (const v1::ReviewResponse& move : moves_) {
      const double x = X(move.number());
      const double before = std::exchange(y, Y(move, move.played().estimate()));
      lines += svg::Rule(X(move.number() - 1), before, x, y, kCurveColour, 2);
      const MarkStyle* style = StyleOf(move);
      dots += Dot(x, y, style, move.played().exact());
      if (style == nullptr || style->mark == v1::MARK_INACCURACY) continue;
      dots += svg::Label(x, y + (y < before ? -10 : 20), "middle",
                         fmt::format("{:.12}{}", move.played().move(), style->sign));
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
  double typical_;
  double greatest_;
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
  return Tabulate("><<><>><", rows) + "\n" + ErrorsOf(v1::PLAYER_MAX, moves) +
         ErrorsOf(v1::PLAYER_MIN, moves) +
         Row("Searched", FormatCount(nodes, "node") + " in " + FormatSeconds(seconds));
}

std::string ReviewAsSvg(std::span<const v1::ReviewResponse> moves) {
  return ReviewPlot(moves).Draw();
}

}  // namespace cutnode::client
