#include "grid.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace cutnode::connect4 {

// A win counts 1, and 1 more for each further stone that the winner had room to play.
std::optional<Value> Grid::Outcome(const State& state) const {
  if (state.run >= 4) return -(1 + (area() - state.stones) / 2);
  if (state.stones == area()) return 0;
  return std::nullopt;
}

std::vector<Move> Grid::LegalMoves(const State& state) const {
  std::vector<Move> columns;
  if (Outcome(state)) return columns;
  columns.reserve(size_.width);
  for (int column = 0; column < size_.width; ++column) {
    if (At(state, column, size_.height - 1) == '.') columns.push_back(column);
  }
  return columns;
}

Grid::State Grid::Play(State state, Move column) const {
  const int x = static_cast<int>(column);
  int y = 0;
  while (At(state, x, y) != '.') ++y;
  const char stone = state.stones++ % 2 == 0 ? 'X' : 'O';
  state.cells[x * size_.height + y] = stone;
  state.run = 0;
  for (const auto& [dx, dy] : {std::pair{0, 1}, {1, 0}, {1, 1}, {1, -1}}) {
    int ahead = 1;
    int behind = 1;
    while (At(state, x + ahead * dx, y + ahead * dy) == stone) ++ahead;
    while (At(state, x - behind * dx, y - behind * dy) == stone) ++behind;
    state.run = std::max(state.run, ahead + behind - 1);
  }
  return state;
}

char Grid::At(const State& state, int column, int row) const {
  if (column < 0 || column >= size_.width || row < 0 || row >= size_.height) return '#';
  return state.cells[column * size_.height + row];
}

// Random play would leave a large board with nothing but wins in one. So all but the last moves
// keep to a pattern that holds no threat: pairs along the rows, and single stones up the columns.
std::vector<Move> Grid::MovesUntil(int empty, Dice& dice) const {
  constexpr int kLivelyMoves = 16;
  std::vector<Move> moves;
  State state = Start();
  while (area() - state.stones > empty) {
    const bool early = area() - state.stones > empty + kLivelyMoves;
    if (const std::optional<Move> move = QuietMove(state, early, dice)) {
      moves.push_back(*move);
      state = Play(state, *move);
    } else {
      moves.resize(dice.Between(0, std::ssize(moves)));
      state = After(*this, moves);
    }
  }
  return moves;
}

std::optional<Move> Grid::QuietMove(const State& state, bool patterned, Dice& dice) const {
  std::optional<Move> quietest;
  int64_t least = INT64_MAX;
  for (const Move move : LegalMoves(state)) {
    const State next = Play(state, move);
    if (next.run >= 4) continue;
    const size_t row = state.cells.find('.', move * size_.height) - move * size_.height;
    const bool in_pattern = (move / 2 + row + state.stones) % 2 == 0;
    int64_t noise = dice.Between(0, 99) + (patterned && !in_pattern ? 100 : 0);
    if (noise >= least) continue;
    const auto wins = [&](Move reply) { return Play(next, reply).run >= 4; };
    if (std::ranges::any_of(LegalMoves(next), wins)) noise += 200;
    if (noise < least) std::tie(least, quietest) = std::pair(noise, move);
  }
  return quietest;
}

std::string NameOf(Size size) { return fmt::format("connect4:{}x{}", size.width, size.height); }

std::string TextOf(const std::vector<Move>& moves) {
  std::string text;
  for (const Move move : moves) text += static_cast<char>('a' + move);
  return text;
}

}  // namespace cutnode::connect4
