// Does the same work for several moves at once, one a lane.
//
// On the vector path `Lanes` holds four of a board's words, and on the portable path it is one
// such word. All that takes lanes is inlined, so that it is compiled for the processor that its
// caller is meant for.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "search/key.h"

// For a function or lambda that takes or makes lanes.
#define CUTNODE_INLINE __attribute__((always_inline))

namespace cutnode::connect4 {

using FourWords = uint64_t __attribute__((vector_size(32)));

// `value` in the lanes where `test` is zero, and zero in the others.
template <class T>
CUTNODE_INLINE inline T WhereZero(T test, T value) {
  return test == 0 ? value : T{};
}

// Without the complements, GCC 12 would fill a struct's lanes one by one.
CUTNODE_INLINE inline FourWords Broadcast(uint64_t word) { return ~(FourWords{} + ~word); }

// Four 128-bit words, as their halves. A shift is by 1 to 63 bits.
struct FourWideWords {
  using T = FourWideWords;

  FourWideWords() = default;
  CUTNODE_INLINE FourWideWords(FourWords lows, FourWords highs) : low(lows), high(highs) {}
  // As with a built-in vector, a single word stands for itself in every lane.
  CUTNODE_INLINE FourWideWords(Uint128 word)  // NOLINT(google-explicit-constructor)
      : low(Broadcast(static_cast<uint64_t>(word))),
        high(Broadcast(static_cast<uint64_t>(word >> 64))) {}

  CUTNODE_INLINE friend T operator~(T a) { return {~a.low, ~a.high}; }
  CUTNODE_INLINE friend T operator&(T a, T b) { return {a.low & b.low, a.high & b.high}; }
  CUTNODE_INLINE friend T operator|(T a, T b) { return {a.low | b.low, a.high | b.high}; }
  CUTNODE_INLINE friend T operator^(T a, T b) { return {a.low ^ b.low, a.high ^ b.high}; }
  CUTNODE_INLINE friend T operator<<(T a, int bits) {
    return {a.low << bits, a.high << bits | a.low >> (64 - bits)};
  }
  CUTNODE_INLINE friend T operator>>(T a, int bits) {
    return {a.low >> bits | a.high << (64 - bits), a.high >> bits};
  }
  // A comparison gives -1 where it holds.
  CUTNODE_INLINE friend T operator+(T a, T b) {
    return {a.low + b.low, a.high + b.high - (a.low + b.low < b.low)};
  }
  CUTNODE_INLINE friend T operator-(T a, T b) {
    return {a.low - b.low, a.high - b.high + (a.low < b.low)};
  }
  CUTNODE_INLINE T& operator&=(T other) { return *this = *this & other; }
  CUTNODE_INLINE T& operator|=(T other) { return *this = *this | other; }
  CUTNODE_INLINE T& operator^=(T other) { return *this = *this ^ other; }
  CUTNODE_INLINE friend T WhereZero(T test, T value) {
    const FourWords any = test.low | test.high;
    return {connect4::WhereZero(any, value.low), connect4::WhereZero(any, value.high)};
  }

  FourWords low;
  FourWords high;
};

template <class Bits>
using VectorOf = std::conditional_t<sizeof(Bits) == sizeof(uint64_t), FourWords, FourWideWords>;

// Takes the halves of four 128-bit words in memory apart, or puts them together again.
CUTNODE_INLINE inline FourWideWords Transposed(FourWideWords words) {
  return {__builtin_shufflevector(words.low, words.high, 0, 4, 2, 6),
          __builtin_shufflevector(words.low, words.high, 1, 5, 3, 7)};
}

// Reads the lanes from `first` and the words after it.
template <class Lanes, class Bits>
CUTNODE_INLINE inline Lanes Load(const Bits& first) {
  if constexpr (std::is_same_v<Lanes, FourWideWords>) {
    return Transposed({Load<FourWords>(first), Load<FourWords>((&first)[2])});
  } else {
    Lanes lanes;
    std::memcpy(&lanes, &first, sizeof lanes);
    return lanes;
  }
}

template <class Lanes, class Bits>
CUTNODE_INLINE inline void Store(Lanes lanes, Bits& first) {
  if constexpr (std::is_same_v<Lanes, FourWideWords>) {
    Store(Transposed(lanes).low, first);
    Store(Transposed(lanes).high, (&first)[2]);
  } else {
    std::memcpy(&first, &lanes, sizeof lanes);
  }
}

CUTNODE_INLINE inline uint64_t Union(FourWords lanes) {
  lanes |= __builtin_shufflevector(lanes, lanes, 2, 3, 0, 1);
  return lanes[0] | lanes[1];
}
CUTNODE_INLINE inline Uint128 Union(FourWideWords lanes) {
  return Uint128{Union(lanes.high)} << 64 | Union(lanes.low);
}

// Calls `judge(cell, column)` with each of `cells`, of which a column has at most one. The first
// lane is that of `column`, and a lane whose column has none holds 0. Returns the union of the
// lanes that `judge` returns.
template <class Lanes, class B, class Judge>
CUTNODE_INLINE inline typename B::Bits Gather(const B& board, typename B::Bits cells, Judge judge) {
  Lanes found{};
  if constexpr (std::is_same_v<Lanes, typename B::Bits>) {
    for (; cells != 0; cells &= cells - 1) found |= judge(cells & -cells, board.ColumnOf(cells));
    return found;
  } else if constexpr (B::kMaxWidth == 8) {
    return Union(judge(Load<Lanes>(board.column(0)) & cells, 0) |
                 judge(Load<Lanes>(board.column(4)) & cells, 4));
  } else {
    // Forced moves are common, so columns without a move are skipped.
    for (auto rest = cells; rest != 0;) {
      const int column = std::min(board.ColumnOf(rest), B::kMaxWidth - 4);
      found |= judge(Load<Lanes>(board.column(column)) & cells, column);
      rest &= board.columns_after(column + 3);
    }
    return Union(found);
  }
}

}  // namespace cutnode::connect4
