// The rules of Connect Four, and nothing else. A move is a column, from 0.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "games/connect4/board.h"
#include "games/connect4/lines.h"
#include "search/game.h"

namespace cutnode::connect4 {

// The value of a win by a stone that is played into one of `empty` cells; 0 if there are none.
constexpr Value WinWith(int empty) { return std::max(empty + 1, 0) >> 1; }

class Columns {
 public:
  void push_back(Move column) { columns_[size_++] = static_cast<uint8_t>(column); }
  const uint8_t* begin() const { return columns_.data(); }
  const uint8_t* end() const { return columns_.data() + size_; }

 private:
  std::array<uint8_t, kMaxSide> columns_{};
  size_t size_ = 0;
};

template <class Bits>
struct Stones {
  Bits own = 0;  // Of the side to move.
  Bits all = 0;
  int empty = 0;

  Bits theirs() const { return all ^ own; }
};

template <class B>
class Rules {
 public:
  using Bits = typename B::Bits;
  using State = Stones<Bits>;

  explicit Rules(Size size) : board_(size), cell_count_(size.width * size.height) {}

  const B& board() const { return board_; }
  State Start() const { return {.empty = cell_count_}; }

  std::optional<Value> Outcome(const State& state) const {
    if (AnyFour(state.theirs(), board_.stride()) != 0) return -WinWith(state.empty + 1);
    if (state.empty == 0) return 0;
    return std::nullopt;
  }

  Columns LegalMoves(const State& state) const {
    Columns columns;
    if (Outcome(state)) return columns;
    for (Bits cells = Playable(state); cells != 0; cells &= cells - 1) {
      columns.push_back(board_.ColumnOf(cells));
    }
    return columns;
  }

  State Play(const State& state, Move column) const {
    return {state.theirs(), state.all | CellOf(state, column), state.empty - 1};
  }

  Side Mover(const State& state) const {
    return ((cell_count_ - state.empty) & 1) == 0 ? Side::kMax : Side::kMin;
  }

  // The lowest empty cell of each column, and of one.
  Bits Playable(const State& state) const { return (state.all + board_.bottom()) & board_.cells(); }
  Bits CellOf(const State& state, Move column) const {
    return Playable(state) & board_.column(static_cast<int>(column));
  }

 private:
  B board_;
  int cell_count_;
};

}  // namespace cutnode::connect4
