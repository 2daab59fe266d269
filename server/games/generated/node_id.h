// The identity of a generated node, and the random numbers that follow from it.
//
// A spec and seed mean the same tree in every release, so none of this arithmetic may change.
#pragma once

#include <cstdint>

#include "search/key.h"

namespace cutnode::generated {

// What a node draws a random number for.
enum class Purpose : uint64_t { kValue, kWidth, kFirstIsBest, kBest, kNoise };

// 128 bits, so that two paths do not meet in any tree that can be searched.
struct NodeId {
  uint64_t older = 0;
  uint64_t newer = 0;

  static constexpr NodeId Root(uint64_t seed) { return NodeId{0, seed}.Child(0).Child(0); }

  // One round of a Feistel network: no bit of the parent is lost, and brothers always differ.
  constexpr NodeId Child(uint32_t index) const {
    return {newer, older ^ Mix(newer + (uint64_t{index} + 1) * kStep)};
  }

  // Uniform from 0 to count - 1. It steps down from `newer` where children step up.
  constexpr uint64_t Random(Purpose purpose, uint64_t count) const {
    const uint64_t word = Mix(newer - static_cast<uint64_t>(purpose) * kStep);
    return static_cast<uint64_t>(Uint128{word} * count >> 64);
  }

  // Uniform from -range to range.
  constexpr int64_t RandomAroundZero(Purpose purpose, uint32_t range) const {
    return static_cast<int64_t>(Random(purpose, 2 * uint64_t{range} + 1)) - range;
  }

 private:
  // The increment and the output function of SplitMix64.
  static constexpr uint64_t kStep = 0x9e3779b97f4a7c15;
  static constexpr uint64_t Mix(uint64_t word) {
    word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
    word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
    return word ^ (word >> 31);
  }
};

}  // namespace cutnode::generated
