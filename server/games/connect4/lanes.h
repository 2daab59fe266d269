// Does the same work for several moves at once, one a lane.
//
// `Lanes` is FourWords on the vector path, and a board's own word on the portable one. All that
// takes lanes is inlined, so that it is compiled for the processor that its caller is meant for.
#pragma once

#include <cstdint>
#include <cstring>
#include <type_traits>

// For a lambda that takes or makes lanes.
#define CUTNODE_INLINE __attribute__((always_inline))

namespace cutnode::connect4 {

using FourWords = uint64_t __attribute__((vector_size(32)));

// Calls `judge(cell, column)` with each of `cells`, of which a column has at most one. The first
// lane is that of `column`, and a lane whose column has none holds 0. Returns the union of the
// lanes that `judge` returns.
template <class Lanes, class B, class Judge>
[[gnu::always_inline]] inline typename B::Bits Gather(const B& board, typename B::Bits cells,
                                                      Judge judge) {
  if constexpr (std::is_same_v<Lanes, FourWords>) {
    constexpr FourWords kLeft = {0xff, 0xff00, 0xff'0000, 0xff00'0000};
    FourWords found = judge(cells & kLeft, 0) | judge(cells & (kLeft << 32), 4);
    found |= __builtin_shufflevector(found, found, 2, 3, 0, 1);
    return found[0] | found[1];
  } else {
    Lanes found = 0;
    for (; cells != 0; cells &= cells - 1) found |= judge(cells & -cells, board.ColumnOf(cells));
    return found;
  }
}

// Writes the lanes to `first` and the words after it.
template <class Lanes, class Bits>
[[gnu::always_inline]] inline void Store(Lanes lanes, Bits& first) {
  std::memcpy(&first, &lanes, sizeof lanes);
}

}  // namespace cutnode::connect4
