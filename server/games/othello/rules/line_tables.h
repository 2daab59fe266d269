// Small tables over single lines of the board, made at start-up.
#pragma once

#include <array>
#include <cstdint>

#include "games/othello/rules/board.h"

namespace cutnode::othello {

struct LineTables {
  // A move into a line whose other squares are all filled.
  struct alignas(4) Turn {
    uint16_t counts;  // The discs that each side would turn. theirs:8 own:8
    uint8_t flips;    // Those of the side to move, a bit for each of the other squares.
  };

  // The four lines through a square.
  struct alignas(64) Cross {
    std::array<Bits, 4> others;
    std::array<const Turn*, 4> turns;  // By the own discs among the others.
  };

  LineTables();

  std::array<Cross, kSquares> crosses{};
  // By the squares below the empty one, and then 1 followed by a bit for each of the others.
  std::array<std::array<Turn, 256>, 8> turns{};
  // The squares that lie behind the second, as seen from the first.
  std::array<std::array<Bits, kSquares>, kSquares> shadows{};
  // By one side's discs on an edge and the other's: those of the first that nothing can turn.
  std::array<std::array<uint8_t, 256>, 256> stable_on_edge{};

 private:
  void FillTurns();
  void FillCrosses();
  void FillEdges();
};

extern const LineTables kLineTables;

}  // namespace cutnode::othello
