// Lines of four on bitboards. `T` is a board's word or a vector of such words, one a lane.
#pragma once

#include <initializer_list>

namespace cutnode::connect4 {

// The first cell of every four in a row among `cells`, in the direction of `step`.
template <class T>
[[gnu::always_inline]] inline T Fours(T cells, int step) {
  const T pairs = cells & (cells >> step);
  return pairs & (pairs >> 2 * step);
}

// Not zero if `cells` hold four in a row.
template <class T>
[[gnu::always_inline]] inline T AnyFour(T cells, int stride) {
  return Fours(cells, 1) | Fours(cells, stride - 1) | Fours(cells, stride) |
         Fours(cells, stride + 1);
}

// Those of `cells` that belong to some four in a row among them.
template <class T>
[[gnu::always_inline]] inline T CellsInFours(T cells, int stride) {
  T covered{};
#pragma GCC unroll 4
  for (const int step : {1, stride - 1, stride, stride + 1}) {
    T line = Fours(cells, step);
    line |= line << step;
    covered |= line | line << 2 * step;
  }
  return covered;
}

// Every place, on the board or off it, where one more stone would give `stones` a four.
template <class T>
[[gnu::always_inline]] inline T Completions(T stones, int stride) {
  T places = (stones << 1) & (stones << 2) & (stones << 3);
#pragma GCC unroll 3
  for (const int step : {stride - 1, stride, stride + 1}) {
    const T before = stones << step;
    const T after = stones >> step;
    places |= before & (stones << 2 * step) & ((stones << 3 * step) | after);
    places |= after & (stones >> 2 * step) & ((stones >> 3 * step) | before);
  }
  return places;
}

}  // namespace cutnode::connect4
