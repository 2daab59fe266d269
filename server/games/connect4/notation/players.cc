#include "games/connect4/notation/players.h"

#include <algorithm>
#include <cstdlib>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "games/connect4/notation/notation.h"
#include "games/quote.h"

namespace cutnode::connect4 {
namespace {

struct Symbol {
  std::string_view text;
  std::string_view name;
  bool may_be_empty = false;  // On a board that has no other symbol for an empty cell.
};

// Where nothing tells who began, it is the earlier of these.
constexpr Symbol kStones[] = {{"x", "X"},           {"1", "1"},          {"r", "red"},
                              {"k", "black", true}, {"b", "blue", true}, {"y", "yellow"},
                              {"w", "white", true}, {"g", "green"},      {"o", "O", true},
                              {"2", "2"},           {"-1", "-1"}};

bool IsEmptyCell(std::string_view symbol) { return HoldsOnly(symbol, "._-0"); }

class Assignment {
 public:
  Assignment(const Drawing& drawing, Size size) : drawing_(drawing), size_(size) {
    for (const Symbol& symbol : kStones) {
      if (Count(symbol) > 0) stones_.push_back(symbol);
    }
    if (std::ranges::none_of(drawing.cells, IsEmptyCell)) DropBackground();
  }

  absl::StatusOr<CellGrid> Choose(Warnings& warnings) const {
    if (absl::Status status = CheckSymbols(); !status.ok()) return status;
    if (stones_.empty()) return Checked({"x", "X"}, {"o", "O"});
    for (const auto& [first, second] : {std::pair("x", "o"), {"1", "2"}}) {
      const auto is_either = [one = first, other = second](const Symbol& stone) {
        return stone.text == one || stone.text == other;
      };
      if (std::ranges::all_of(stones_, is_either)) return Checked({first, first}, {second, second});
    }
    if (stones_.size() == 1)
      return Checked(stones_[0], {drawing_.mover == stones_[0].text ? "" : drawing_.mover});

    const Symbol& usual = stones_[0];
    const Symbol& other = stones_[1];
    absl::StatusOr<CellGrid> grid = Checked(usual, other);
    absl::StatusOr<CellGrid> swapped = Checked(other, usual);
    // With 1 and -1 in equal numbers, 1 is to move whether it means the first player or the mover.
    if (grid.ok() && other.text == "-1") return grid;
    const auto merit = [](const absl::StatusOr<CellGrid>& reading) {
      return reading.ok() ? 1 + static_cast<int>(reading->IsReachable()) : 0;
    };
    const int preference = merit(grid) - merit(swapped);
    if (preference < 0) {
      Warn(warnings, fmt::format("{0} began, so {0} is X and {1} is O", other.name, usual.name));
      return swapped;
    }
    if (preference == 0 && grid.ok()) {
      Warn(warnings, fmt::format("either colour may be to move, and {0} was taken, as X; if it is "
                                 "{1}, add \"{1} to move\"",
                                 usual.name, other.name));
    }
    return grid;
  }

 private:
  int Count(const Symbol& symbol) const {
    return static_cast<int>(std::ranges::count(drawing_.cells, symbol.text));
  }

  // Finds the colour that stands for an empty cell: the one that no stone lies on.
  void DropBackground() {
    const auto& cells = drawing_.cells;
    const auto merit = [&](const Symbol& symbol) {
      bool on_top = true;
      for (size_t i = size_.width; i < cells.size(); ++i) {
        on_top = on_top && (cells[i] != symbol.text || cells[i - size_.width] == symbol.text);
      }
      return std::tuple(symbol.may_be_empty, on_top, Count(symbol));
    };
    const auto best = std::ranges::max_element(stones_, {}, merit);
    if (best == stones_.end() || !best->may_be_empty) return;
    if (stones_.size() > 2 || Count(*best) > std::ssize(cells) / 2 + 1) stones_.erase(best);
  }

  absl::Status CheckSymbols() const {
    const auto& cells = drawing_.cells;
    const auto refuse = [&](std::string_view symbol, std::string_view why) {
      const int index = static_cast<int>(std::ranges::find(cells, symbol) - cells.begin());
      return Invalid(
          "cell {} is {}{}; use X and O, 1 and 2, or two colours, and one symbol for an empty cell",
          CellName(index % size_.width, size_.height - 1 - index / size_.width), Quote(symbol),
          why);
    };
    for (const std::string& cell : cells) {
      if (!IsEmptyCell(cell) && std::ranges::count(kStones, cell, &Symbol::text) == 0)
        return refuse(cell, "");
    }
    if (stones_.size() > 2) {
      return refuse(
          std::ranges::min(stones_, {}, [&](const Symbol& stone) { return Count(stone); }).text,
          ", a third kind of stone");
    }
    const auto is_dot = [](const std::string& cell) { return cell != "0" && IsEmptyCell(cell); };
    if (std::ranges::count(cells, "0") > 0 && std::ranges::any_of(cells, is_dot)) {
      return refuse("0", ", which may be an O or an empty cell");
    }
    return absl::OkStatus();
  }

  // The board on which `first` began.
  absl::StatusOr<CellGrid> Checked(const Symbol& first, const Symbol& second) const {
    CellGrid grid(size_);
    auto cell = drawing_.cells.begin();
    grid.ForEachCell([&](int column, int row) {
      if (std::ranges::count(stones_, *cell, &Symbol::text) > 0) {
        grid.at(column, row) = *cell == first.text ? Side::kMax : Side::kMin;
      }
      ++cell;
    });
    if (absl::Status status = grid.Check(); !status.ok()) {
      return first.text == "x" ? status : Prefixed(fmt::format("with {} as X", first.name), status);
    }
    const std::string& said = drawing_.mover;
    const bool agrees =
        said.empty() || said == (grid.Mover() == Side::kMax ? first : second).text ||
        said == Lowered(SideName(grid.Mover())) || (stones_.empty() && said != "o" && said != "2");
    if (agrees) return grid;
    return Invalid("{} is said to be to move, but X has {} stones and O has {}, so it is {}'s turn",
                   Quote(said), grid.Count(Side::kMax), grid.Count(Side::kMin),
                   SideName(grid.Mover()));
  }

  const Drawing& drawing_;
  Size size_;
  std::vector<Symbol> stones_;  // Those on the board, in the order of kStones.
};

}  // namespace

absl::StatusOr<CellGrid> AssignPlayers(const Drawing& drawing, Size size, Warnings& warnings) {
  absl::StatusOr<CellGrid> grid = Assignment(drawing, size).Choose(warnings);
  if (grid.ok() && !grid->IsReachable()) {
    Warn(warnings, "no order of moves leads to this board; it was taken as it stands");
  }
  return grid;
}

}  // namespace cutnode::connect4
