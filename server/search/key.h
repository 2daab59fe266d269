// The name of a position in the transposition table.
#pragma once

#include <cstdint>

namespace cutnode {

__extension__ using Uint128 = unsigned __int128;

// 128 well-mixed bits: `index` chooses the bucket, and all of `check` must match.
struct Key {
  uint64_t index = 0;
  uint64_t check = 0;

  constexpr Key operator^(Key other) const { return {index ^ other.index, check ^ other.check}; }
  constexpr bool operator==(const Key&) const = default;
};

// Mixes two words into a key. It is a Feistel network, so distinct inputs give distinct keys.
constexpr Key MakeKey(uint64_t first, uint64_t second) {
  const auto fold = [](uint64_t word, uint64_t odd) {
    const Uint128 product = Uint128{word ^ (odd >> 7)} * odd;
    return static_cast<uint64_t>(product) ^ static_cast<uint64_t>(product >> 64);
  };
  second += fold(first, 0x9e3779b97f4a7c15);
  first += fold(second, 0xd6e8feb86659fd93);
  second += fold(first, 0xa0761d6478bd642f);
  return {second, first};
}

// Mixes one more word into a key.
constexpr Key Extend(Key key, uint64_t word) { return MakeKey(key.index ^ word, key.check); }

}  // namespace cutnode
