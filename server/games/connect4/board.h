// The shape of a Connect Four board, and where its cells lie in a word.
//
// A column takes `stride` bits, bottom cell first. At least one bit above its top cell stays
// clear, so that neither a line nor a carry runs on into the next column.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "search/key.h"

namespace cutnode::connect4 {

struct Size {
  int width = 7;
  int height = 6;

  bool operator==(const Size&) const = default;
};

inline constexpr int kMinSide = 4;
inline constexpr int kMaxSide = 16;

constexpr int CountBits(uint64_t bits) { return std::popcount(bits); }
constexpr int CountBits(Uint128 bits) {
  return CountBits(static_cast<uint64_t>(bits)) + CountBits(static_cast<uint64_t>(bits >> 64));
}

constexpr int LowestBit(uint64_t bits) { return std::countr_zero(bits); }
constexpr int LowestBit(Uint128 bits) {
  const auto low = static_cast<uint64_t>(bits);
  return low != 0 ? LowestBit(low) : 64 + LowestBit(static_cast<uint64_t>(bits >> 64));
}

inline uint64_t ByteSwapped(uint64_t bits) { return __builtin_bswap64(bits); }
inline Uint128 ByteSwapped(Uint128 bits) {
  return Uint128{ByteSwapped(static_cast<uint64_t>(bits))} << 64 |
         ByteSwapped(static_cast<uint64_t>(bits >> 64));
}

// With `kStride` 0, columns are packed as tightly as the height allows.
template <class Word, int kStride, int kColumns>
class Board {
 public:
  using Bits = Word;
  static constexpr int kMaxWidth = kColumns;

  static constexpr bool Fits(Size size) {
    const int stride = kStride != 0 ? kStride : size.height + 1;
    return size.height < stride && size.width * stride <= static_cast<int>(8 * sizeof(Bits));
  }

  explicit Board(Size size) : size_(size), stride_reciprocal_(kFixedOne / stride() + 1) {
    for (int column = 0; column < size.width; ++column) {
      bottom_ |= Bits{1} << column * stride();
      columns_[column] = ((Bits{1} << size.height) - 1) << column * stride();
    }
    for (int row = size.height - 1; row >= 0; row -= 2) top_parity_ |= bottom_ << row;
    roof_ = bottom_ << size.height;
    cells_ = roof_ - bottom_;
    PlanMirror(0, size.width, 0);
  }

  Size size() const { return size_; }
  int stride() const {
    if (kStride != 0) return kStride;
    // This tells the compiler that no shift along a line passes 64 bits.
    if (size_.height < kMinSide || size_.height > kMaxSide) __builtin_unreachable();
    return size_.height + 1;
  }

  Bits cells() const { return cells_; }
  Bits bottom() const { return bottom_; }
  // The bit above each column.
  Bits roof() const { return roof_; }
  // The top row and every second one below it.
  Bits top_parity() const { return top_parity_; }
  // Empty from the width up to kMaxWidth.
  const Bits& column(int column) const { return columns_[column]; }
  Bits columns_after(int column) const { return ~(columns_[column] | (columns_[column] - 1)); }
  int ColumnOf(Bits cell) const {
    const auto bit = static_cast<unsigned>(LowestBit(cell));
    return static_cast<int>(kStride != 0 ? bit / stride() : bit * stride_reciprocal_ / kFixedOne);
  }

  // Keeps the roof.
  Bits Mirror(Bits bits) const {
    if constexpr (kStride == 8) return ByteSwapped(bits) >> 8 * (sizeof bits - size_.width);
    return Swapped(bits);
  }
  // Two at once, in the lanes of a vector if that is quicker.
  std::pair<Bits, Bits> Mirror(Bits first, Bits second) const {
    if constexpr (kStride != 8 && sizeof(Bits) == sizeof(uint64_t)) {
      const TwoWords both = Swapped(TwoWords{first, second});
      return {both[0], both[1]};
    }
    return {Mirror(first), Mirror(second)};
  }

 private:
  using TwoWords = uint64_t __attribute__((vector_size(16)));

  static constexpr unsigned kFixedOne = 1 << 16;

  // Exchanges the bits of `mask` with those `distance` above them.
  struct DeltaSwap {
    Bits mask = 0;
    int distance = 0;
  };

  template <class T>
  T Swapped(T bits) const {
    for (const DeltaSwap& swap : mirror_) {
      const T differences = (bits ^ bits >> swap.distance) & swap.mask;
      bits ^= differences | differences << swap.distance;
    }
    return bits;
  }

  // To reverse some columns, exchange their halves, and then reverse each half.
  void PlanMirror(int first, int count, size_t stage) {
    if (count < 2) return;
    const int half = count / 2;
    mirror_[stage].mask |= ((Bits{1} << half * stride()) - 1) << first * stride();
    mirror_[stage].distance = (count - half) * stride();
    PlanMirror(first, half, stage + 1);
    PlanMirror(first + count - half, half, stage + 1);
  }

  Size size_;
  unsigned stride_reciprocal_;
  Bits bottom_ = 0;
  Bits top_parity_ = 0;
  Bits roof_;
  Bits cells_;
  std::array<Bits, kColumns> columns_{};
  std::array<DeltaSwap, std::bit_width(unsigned{kColumns}) - 1> mirror_{};
};

// Where a column takes a byte, shifts are constants, and a mirror image is a byte swap.
using SmallBoard = Board<uint64_t, 8, 8>;
using PackedBoard = Board<uint64_t, 0, 12>;
using WideBoard = Board<Uint128, 8, kMaxSide>;
using LargeBoard = Board<Uint128, 0, kMaxSide>;

// Calls `use.operator()<B>(size)` with the fastest type of board that fits the size.
template <class Use>
auto OnItsBoard(Size size, Use use) {
  if (SmallBoard::Fits(size)) return use.template operator()<SmallBoard>(size);
  if (PackedBoard::Fits(size)) return use.template operator()<PackedBoard>(size);
  if (WideBoard::Fits(size)) return use.template operator()<WideBoard>(size);
  return use.template operator()<LargeBoard>(size);
}

}  // namespace cutnode::connect4
