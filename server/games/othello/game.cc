#include "games/othello/game.h"

#include <array>

namespace cutnode::othello {
namespace {

// Swaps rows and columns, by swapping blocks of 4, 2 and 1 squares across the diagonal.
Bits Transposed(Bits discs) {
  for (const auto& [mask, shift] : {std::pair<Bits, int>{0x0000'0000'f0f0'f0f0, 28},
                                    {0x0000'cccc'0000'cccc, 14},
                                    {0x00aa'00aa'00aa'00aa, 7}}) {
    const Bits swapped = (discs ^ discs >> shift) & mask;
    discs ^= swapped | swapped << shift;
  }
  return discs;
}

}  // namespace

// The mover's discs and then the opponent's, each from row 8 down to row 1 with a byte a row. Of
// the board's eight symmetries, the least.
std::string Othello::BookKey(const State& state) {
  std::array<Bits, 2> image = {state.board.own, state.board.theirs};
  std::array<Bits, 2> least = image;
  for (int turn = 1; turn < 8; ++turn) {  // Two reflections in turn lead through all of them.
    for (Bits& discs : image) discs = turn % 2 == 0 ? Transposed(discs) : __builtin_bswap64(discs);
    least = std::min(least, image);
  }
  std::string key;
  for (const Bits discs : least) {
    for (int shift = 56; shift >= 0; shift -= 8) key += static_cast<char>(discs >> shift);
  }
  return key;
}

}  // namespace cutnode::othello
