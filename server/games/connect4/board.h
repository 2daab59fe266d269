// The shape of a Connect Four board, and where its cells lie in a word.
//
// A column takes `stride` bits, bottom cell first. At least one bit above its top cell stays
// clear, so that neither a line nor a carry runs on into the next column.
#pragma once

#include <bit>
#include <cstdint>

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

  explicit Board(Size size) : size_(size) {
    for (int column = 0; column < size.width; ++column) bottom_ |= Bits{1} << column * stride();
    for (int row = size.height - 1; row >= 0; row -= 2) top_parity_ |= bottom_ << row;
    roof_ = bottom_ << size.height;
    cells_ = roof_ - bottom_;
  }

  Size size() const { return size_; }
  int stride() const { return kStride != 0 ? kStride : size_.height + 1; }

  Bits cells() const { return cells_; }
  Bits bottom() const { return bottom_; }
  // The bit above each column.
  Bits roof() const { return roof_; }
  // The top row and every second one below it.
  Bits top_parity() const { return top_parity_; }
  Bits column(int column) const { return ((Bits{1} << size_.height) - 1) << column * stride(); }
  int ColumnOf(Bits cell) const { return LowestBit(cell) / stride(); }

  // Keeps the roof.
  Bits Mirror(Bits bits) const {
    if constexpr (kStride == 8) {
      return __builtin_bswap64(bits) >> (64 - 8 * size_.width);
    } else {
      const Bits mask = (Bits{1} << stride()) - 1;
      Bits mirrored = 0;
      for (int i = 0; i < size_.width; ++i, bits >>= stride()) {
        mirrored = mirrored << stride() | (bits & mask);
      }
      return mirrored;
    }
  }

 private:
  Size size_;
  Bits bottom_ = 0;
  Bits top_parity_ = 0;
  Bits roof_;
  Bits cells_;
};

// Up to 8x7, a byte a column: shifts are constants, and a mirror image is a byte swap.
using SmallBoard = Board<uint64_t, 8, 8>;
using LargeBoard = Board<Uint128, 0, kMaxSide>;

}  // namespace cutnode::connect4
