// The moves of a position, with the discs that each turns.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>

#include "games/othello/rules.h"

namespace cutnode::othello {

// Left uninitialised, since it is made at every node. No board has more than 34 moves.
struct Expansion {
  size_t size() const { return count; }
  Move move(size_t index) const { return order[index] & kMoveMask; }

  template <class G>
  Position After(const G& /*game*/, const Position& position, size_t index) const {
    return position.After(move(index), move(index) == kPass ? 0 : flips[move(index)]);
  }

  void Add(Move move, int merit) {
    order[count++] = merit * (kMoveMask + 1) + static_cast<int>(move);
  }

  // Best first. Each move's place is the number of better ones, which takes no unforeseen branch.
  void Sort() {
    if (count <= 8) return SortAtMost<8>();
    if (count <= 16) return SortAtMost<16>();
    std::sort(order.begin(), order.begin() + count, std::greater());
  }

  template <int kMost>
  void SortAtMost() {
    using Keys = uint32_t __attribute__((vector_size(32)));
    std::array<Keys, kMost / 8> keys;
    std::array<Keys, kMost / 8> places{};
    std::memcpy(keys.data(), order.data(), sizeof keys);
    for (size_t index = 0; index < count; ++index) {
      for (int part = 0; part < kMost / 8; ++part)
        places[part] += (keys[part] - static_cast<uint32_t>(order[index])) >> 31;
    }
    for (size_t index = 0; index < count; ++index) {
      order[places[index / 8][index % 8]] = static_cast<int32_t>(keys[index / 8][index % 8]);
    }
  }

  static constexpr int kMoveMask = 127;

  std::array<int32_t, kSquares> order;  // merit:25 move:7
  std::array<Bits, kSquares> flips;     // By square.
  size_t count;
};

}  // namespace cutnode::othello
