#include "games/connect4/notation/grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "games/connect4/notation/notation.h"
#include "games/quote.h"
#include "games/words.h"

namespace cutnode::connect4 {
namespace {

// Takes stones off the tops of the columns, by turns, in search of the empty board.
class Unplayer {
 public:
  explicit Unplayer(CellGrid grid) : grid_(std::move(grid)), heights_(grid_.size().width) {
    grid_.ForEachCell(
        [&](int column, int row) { heights_[column] += grid_.at(column, row) ? 1 : 0; });
  }

  // `won` says that the last stone must be in every line.
  bool Empties(Side last, bool won) {
    if (std::ranges::max(heights_) == 0 || tried_.size() > kMaxTried) return true;
    if (!tried_.insert(heights_).second) return false;
    for (int column = 0; column < grid_.size().width; ++column) {
      int& height = heights_[column];
      if (height == 0 || grid_.at(column, height - 1) != last) continue;
      grid_.at(column, --height).reset();
      const bool found = (!won || grid_.Lines(last).empty()) && Empties(Opponent(last), false);
      grid_.at(column, height++) = last;
      if (found) return true;
    }
    return false;
  }

 private:
  static constexpr size_t kMaxTried = 5000;  // A few milliseconds.

  CellGrid grid_;
  std::vector<int> heights_;
  std::set<std::vector<int>> tried_;
};

}  // namespace

std::string CellName(int column, int row) {
  return fmt::format("{}{}", static_cast<char>('a' + column), row + 1);
}

absl::StatusOr<CellGrid> CellGrid::FromText(std::string_view text, Size size) {
  CellGrid grid(size);
  grid.ForEachCell([&](int column, int row) {
    const size_t place = (size.height - 1 - row) * (size.width + 1) + column;
    if (place >= text.size() || text[place] == '.') return;
    grid.at(column, row) = text[place] == 'X' ? Side::kMax : Side::kMin;
  });
  if (grid.Text() != text) return Invalid("{} is not in the canonical notation", Quote(text));
  if (absl::Status status = grid.Check(); !status.ok()) return status;
  return grid;
}

int CellGrid::Count(Side side) const {
  return static_cast<int>(std::ranges::count(cells_, std::optional(side)));
}

std::vector<std::string> CellGrid::Lines(Side side) const {
  const auto holds = [&](int column, int row) {
    return column >= 0 && column < size_.width && row >= 0 && row < size_.height &&
           at(column, row) == side;
  };
  std::set<std::pair<int, int>> cells;
  ForEachCell([&](int column, int row) {
    for (const auto& [right, up] : {std::pair(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
      int length = 0;
      while (holds(column + length * right, row + length * up)) ++length;
      for (int i = 0; length >= 4 && i < length; ++i)
        cells.emplace(column + i * right, row + i * up);
    }
  });
  std::vector<std::string> names;
  names.reserve(cells.size());
  for (const auto& [column, row] : cells) names.push_back(CellName(column, row));
  return names;
}

absl::Status CellGrid::Check() const {
  const int lead = Count(Side::kMax) - Count(Side::kMin);
  absl::Status floating;
  std::string surplus;
  ForEachCell([&](int column, int row) {
    if (surplus.empty() && at(column, row) == (lead > 0 ? Side::kMax : Side::kMin)) {
      surplus = CellName(column, row);
    }
    if (row == 0 || !at(column, row) || at(column, row - 1)) return;
    floating = Invalid(
        "the stone at {} (column {}, row {} from the bottom) floats above an empty cell; give the "
        "rows from the top down",
        CellName(column, row), column + 1, row + 1);
  });
  if (!floating.ok()) return floating;
  if (lead != 0 && lead != 1) {
    return Invalid(
        "X has {} stones and O has {}, but X begins and so has as many as O or one more; {}'s "
        "highest stone is at {}",
        Count(Side::kMax), Count(Side::kMin), lead > 0 ? "X" : "O", surplus);
  }
  const std::vector<std::string> line = Lines(Mover());
  if (line.empty()) return absl::OkStatus();
  return Invalid("{} has four in a row at {}, but {} has moved after that", SideName(Mover()),
                 fmt::join(line, " "), SideName(Opponent(Mover())));
}

bool CellGrid::IsReachable() const {
  const Side last = Opponent(Mover());
  return Unplayer(*this).Empties(last, /*won=*/!Lines(last).empty());
}

char CellGrid::Letter(int column, int row) const {
  const std::optional<Side> side = at(column, row);
  return side ? SideName(*side).front() : '.';
}

std::string CellGrid::Text() const {
  std::string text;
  ForEachCell([&](int column, int row) {
    if (column == 0 && !text.empty()) text += '/';
    text += Letter(column, row);
  });
  return text;
}

std::string CellGrid::Draw() const {
  const int cell_width = size_.width >= 10 ? 3 : 2;
  std::string drawing;
  for (int row = size_.height - 1; row >= -1; --row) {
    for (int column = 0; column < size_.width; ++column) {
      const std::string cell = row < 0 ? ColumnName(column) : std::string{Letter(column, row)};
      drawing += fmt::format("{:>{}}", cell, cell_width - static_cast<int>(column == 0));
    }
    drawing += '\n';
  }
  return drawing;
}

Diagram CellGrid::ToDiagram() const {
  Diagram diagram{.winning_line = Lines(Opponent(Mover())), .key = Text()};
  ForEachCell([&](int column, int row) {
    const std::optional<Side> side = at(column, row);
    diagram.cells.push_back(
        {CellName(column, row), side ? Letter(column, row) : '\0', side.value_or(Side::kMax)});
    if (row == 0) diagram.column_labels.push_back(ColumnName(column));
  });
  return diagram;
}

}  // namespace cutnode::connect4
