#include "client/cli/render/board.h"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <vector>

#include "client/text/display.h"

namespace cutnode::client {
namespace {

// A game's customs. Colours are the parameters of ANSI's "select graphic rendition".
struct Look {
  std::string_view first = "1;31";
  std::string_view second = "1;33";
  std::string_view light;  // The cells' background, which may be chequered.
  std::string_view dark;
  bool has_discs = false;  // Then they are counted, and the squares for the next one are shown.
  bool turns = false;      // Each player sees the board from their own side.
};

Look LookOf(std::string_view game) {
  if (game == "othello") return {"38;5;16", "1;38;5;231", "48;5;28", "48;5;28", /*has_discs=*/true};
  if (game == "chess")
    return {"1;38;5;231", "1;38;5;16", "48;5;137", "48;5;94", false, /*turns=*/true};
  return {};
}

class BoardPainter {
 public:
  BoardPainter(const v1::DescribePositionResponse& position, BoardStyle style)
      : position_(position),
        look_(LookOf(position.game())),
        colour_(style.colour),
        turned_(look_.turns && style.viewer == v1::PLAYER_MIN) {}

  std::string Paint() const {
    const int height = position_.rows_size();
    const int width = position_.column_labels_size();
    const std::string margin(position_.rows(0).label().empty() ? 0 : 2, ' ');
    std::string text;
    for (int y = 0; y < height; ++y) {
      const v1::BoardRow& row = position_.rows(Seen(y, height));
      text += Printable(fmt::format("{:{}}", row.label(), margin.size()));
      for (int x = 0; x < row.cells_size(); ++x) {
        text += PaintCell(row.cells(Seen(x, row.cells_size())), (x + y) % 2 == 0);
      }
      if (look_.has_discs && y == height / 2 - 1) text += Discs(v1::PLAYER_MAX, "X");
      if (look_.has_discs && y == height / 2) text += Discs(v1::PLAYER_MIN, "O");
      EndLine(text);
    }
    text += margin;
    for (int x = 0; x < width; ++x)
      text += Printable(fmt::format("{:>2} ", position_.column_labels(Seen(x, width))));
    EndLine(text);
    return text;
  }

 private:
  static void EndLine(std::string& text) {
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }

  int Seen(int index, int count) const { return turned_ ? count - 1 - index : index; }

  std::string PaintCell(const v1::Cell& cell, bool light) const {
    const auto among = [&](const auto& names) {
      return std::ranges::count(names, cell.name()) > 0;
    };
    const auto lands_here = [&](const v1::BoardMove& move) { return among(move.cells()); };
    const bool playable = look_.has_discs && std::ranges::any_of(position_.moves(), lands_here);
    const bool wins = among(position_.winning_line());
    const std::string_view marks = wins ? "[]" : lands_here(position_.last_move()) ? "()" : "  ";
    std::string text = marks[0] +
                       (cell.piece().empty() ? playable ? "*" : "." : Printable(cell.piece())) +
                       marks[1];
    if (!colour_) return text;

    std::string codes = "0";
    const std::string_view ink = cell.player() == v1::PLAYER_MAX   ? look_.first
                                 : cell.player() == v1::PLAYER_MIN ? look_.second
                                 : playable                        ? "1;38;5;226"
                                                                   : "2";
    for (const std::string_view code :
         {ink, light ? look_.light : look_.dark, std::string_view(wins ? "7" : "")}) {
      if (!code.empty()) codes.append(";").append(code);
    }
    return fmt::format("\x1b[{}m{}\x1b[0m", codes, text);
  }

  std::string Discs(v1::Player player, std::string_view piece) const {
    int64_t count = 0;
    for (const v1::BoardRow& row : position_.rows())
      count += std::ranges::count(row.cells(), player, &v1::Cell::player);
    const std::string& name =
        player == position_.player() ? position_.side_to_move() : position_.opponent();
    return fmt::format("   {} {} {}", piece, Printable(name), count);
  }

  const v1::DescribePositionResponse& position_;
  const Look look_;
  const bool colour_;
  const bool turned_;
};

}  // namespace

std::string RenderPlayingBoard(const v1::DescribePositionResponse& position, BoardStyle style) {
  return position.rows().empty() ? Printable(position.board())
                                 : BoardPainter(position, style).Paint();
}

}  // namespace cutnode::client
