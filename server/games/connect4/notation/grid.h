// A board cell by cell, as it is read and shown. Rows count from 0 at the bottom.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/connect4/rules.h"
#include "games/diagram.h"

namespace cutnode::connect4 {

class CellGrid {
 public:
  explicit CellGrid(Size size)
      : size_(size), cells_(static_cast<size_t>(size.width) * size.height) {}

  // `stones` are on `board`, and `mover` is to move.
  template <class B>
  static CellGrid Of(const B& board, const Stones<typename B::Bits>& stones, Side mover) {
    CellGrid grid(board.size());
    grid.ForEachCell([&](int column, int row) {
      const auto cell = typename B::Bits{1} << (column * board.stride() + row);
      if ((stones.all & cell) == 0) return;
      grid.at(column, row) = (stones.own & cell) != 0 ? mover : Opponent(mover);
    });
    return grid;
  }

  // Reads what Text writes, and no other form. Refuses what Check refuses.
  static absl::StatusOr<CellGrid> FromText(std::string_view text, Size size);

  // The grid must pass Check.
  template <class B>
  Stones<typename B::Bits> StonesOn(const B& board) const {
    Stones<typename B::Bits> stones;
    const Side mover = Mover();
    ForEachCell([&](int column, int row) {
      const auto cell = typename B::Bits{1} << (column * board.stride() + row);
      if (at(column, row) == mover) stones.own |= cell;
      if (at(column, row)) stones.all |= cell;
      if (!at(column, row)) ++stones.empty;
    });
    return stones;
  }

  Size size() const { return size_; }
  std::optional<Side>& at(int column, int row) { return cells_[row * size_.width + column]; }
  std::optional<Side> at(int column, int row) const { return cells_[row * size_.width + column]; }

  // From the top left, row by row.
  template <class Visit>
  void ForEachCell(Visit visit) const {
    for (int row = size_.height - 1; row >= 0; --row) {
      for (int column = 0; column < size_.width; ++column) visit(column, row);
    }
  }

  int Count(Side side) const;
  Side Mover() const { return Count(Side::kMax) > Count(Side::kMin) ? Side::kMin : Side::kMax; }
  // The names of the cells in which `side` has four or more in a row.
  std::vector<std::string> Lines(Side side) const;

  // Refuses a floating stone, counts that do not fit taking turns, and a line of the side to move.
  absl::Status Check() const;
  // False if no order of moves leads here. A large board that is too hard to tell counts as
  // reachable. The grid must pass Check.
  bool IsReachable() const;

  // The rows from the top, apart by slashes: "..../..../.O../.XX.".
  std::string Text() const;
  std::string Draw() const;
  Diagram ToDiagram() const;

 private:
  char Letter(int column, int row) const;

  Size size_;
  std::vector<std::optional<Side>> cells_;
};

// "d1" is the bottom of column 4.
std::string CellName(int column, int row);

}  // namespace cutnode::connect4
