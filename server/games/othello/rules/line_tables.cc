#include "games/othello/rules/line_tables.h"

#include <bit>

namespace cutnode::othello {

LineTables::LineTables() {
  FillTurns();
  FillCrosses();
  FillEdges();
}

// Any line does as the first row would.
void LineTables::FillTurns() {
  for (int square = 0; square < 8; ++square) {
    const Bits below = BitOf(square) - 1;
    const auto spread = [&](Bits others) { return (others & below) | (others & ~below) << 1; };
    for (Bits index = BitOf(square); index < 256; ++index) {
      const Bits length_mark = std::bit_floor(index);
      const Board board{spread(index ^ length_mark), spread(~index & (length_mark - 1))};
      const Bits flips = Flips(board, square);
      turns[square][index] = {
          static_cast<uint16_t>(Count(flips) | Count(Flips(board.Passed(), square)) << 8),
          static_cast<uint8_t>((flips & below) | (flips & ~below) >> 1)};
    }
  }
}

void LineTables::FillCrosses() {
  for (int square = 0; square < kSquares; ++square) {
    for (int line = 0; line < 4; ++line) {
      const Bits others = kRays[square].up[line] | kRays[square].down[line];
      crosses[square].others[line] = others;
      crosses[square].turns[line] = &turns[Count(kRays[square].down[line])][BitOf(Count(others))];
      for (Bits rest = others; rest != 0; rest &= rest - 1) {
        const int other = FirstOf(rest);
        shadows[square][other] = (other > square ? kRays[other].up : kRays[other].down)[line];
      }
    }
  }
}

// Either side may get to play any empty square, by turning discs off the edge. Fuller edges first.
void LineTables::FillEdges() {
  for (Bits filled = 255; filled > 0; --filled) {
    for (Bits own = filled; own != 0; own = (own - 1) & filled) {
      const Board edge{own, filled ^ own};
      Bits stable = own;
      for (Bits rest = edge.empty() & 255; rest != 0 && stable != 0; rest &= rest - 1) {
        const int square = FirstOf(rest);
        const Board own_move = edge.After(square, Flips(edge, square));
        const Board their_move = edge.Passed().After(square, Flips(edge.Passed(), square));
        stable &= stable_on_edge[own_move.theirs][own_move.own] &
                  stable_on_edge[their_move.own][their_move.theirs];
      }
      stable_on_edge[edge.own][edge.theirs] = static_cast<uint8_t>(stable);
    }
  }
}

const LineTables kLineTables;

}  // namespace cutnode::othello
