// Connect Four on an array, written apart from the bitboards so that it can judge them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "games/connect4/board.h"
#include "search/game.h"
#include "tests/search/trial.h"

namespace cutnode::connect4 {

class Grid {
 public:
  struct State {
    std::string cells;  // Column by column, from the bottom: 'X', 'O' or '.'.
    int stones = 0;
    int run = 0;  // The longest line through the last stone.
  };

  explicit Grid(Size size) : size_(size) {}

  State Start() const { return {std::string(area(), '.')}; }
  std::optional<Value> Outcome(const State& state) const;
  std::vector<Move> LegalMoves(const State& state) const;
  State Play(State state, Move column) const;
  Side Mover(const State& state) const { return state.stones % 2 == 0 ? Side::kMax : Side::kMin; }
  const std::string& Label(const State& state) const { return state.cells; }

  int area() const { return size_.width * size_.height; }
  // Random moves that leave the game open with `empty` cells, and seldom a win in one.
  std::vector<Move> MovesUntil(int empty, Dice& dice) const;

 private:
  char At(const State& state, int column, int row) const;
  std::optional<Move> QuietMove(const State& state, bool patterned, Dice& dice) const;

  Size size_;
};

template <class G>
typename G::State After(const G& game, const std::vector<Move>& moves) {
  typename G::State state = game.Start();
  for (const Move move : moves) state = game.Play(state, move);
  return state;
}

// Odd and even sides on each type of board, and the shapes that fill each word to its last bit.
inline constexpr auto kSizes = std::to_array<Size>({{4, 4},
                                                    {5, 4},
                                                    {4, 7},
                                                    {5, 5},
                                                    {6, 5},
                                                    {7, 6},
                                                    {8, 7},
                                                    {9, 4},
                                                    {5, 9},
                                                    {4, 15},
                                                    {10, 6},
                                                    {10, 10},
                                                    {16, 7},
                                                    {8, 15}});

template <class Test>
void ForEachSize(Test test) {
  for (const Size size : kSizes) OnItsBoard(size, test);
}

// As a request would give them, for failure messages too.
std::string NameOf(Size size);
std::string TextOf(const std::vector<Move>& moves);

}  // namespace cutnode::connect4
