// The moves of a position in order of merit, with what follows each.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>

#include "games/othello/rules/paths.h"
#include "games/othello/rules/rules.h"

namespace cutnode::othello {

// Left uninitialised until it is listed, since there is one at every node.
class Expansion {
 public:
  static constexpr size_t kCapacity = kSquares;

  size_t size() const { return count_; }
  Move move(size_t index) const { return keys_[index] & kMoveMask; }

  template <class G>
  Position After(const G& /*game*/, const Position& position, size_t index) const {
    const Move chosen = move(index);
    return position.After(chosen, results_[chosen].flips, results_[chosen].replies);
  }

  // `board` is the one that was listed, and the move is no pass.
  Ply PlyAt(Board board, size_t index) const {
    const int square = static_cast<int>(move(index));
    const auto& [flips, replies] = results_[square];
    return {board.After(square, flips), replies, flips, square};
  }

  // `merit(Ply)` lies within a million of 0.
  template <class P, class Merit>
  void List(Board board, Bits moves, const Merit& merit) {
    count_ = Count(moves);
    for (int32_t* key = keys_.data(); moves != 0; moves &= moves - 1) {
      const Ply ply = Take<P>(board, FirstOf(moves));
      results_[ply.square] = {ply.flips, ply.replies};
      *key++ = KeyOf(ply.square, merit(ply));
    }
  }

  void ListPass(Bits replies) {
    count_ = 1;
    keys_[0] = kPass;
    results_[kPass] = {0, replies};
  }

  void Judge(size_t index, int merit) { keys_[index] = KeyOf(move(index), merit); }

  // Moves one move up to `place`, and keeps the order of the others.
  void Promote(size_t index, size_t place) {
    std::rotate(keys_.begin() + place, keys_.begin() + index, keys_.begin() + index + 1);
  }

  // Best first.
  void Sort() {
    if (count_ <= kLanes) return SortInVectors<1>();
    if (count_ <= 2 * kLanes) return SortInVectors<2>();
    std::sort(keys_.begin(), keys_.begin() + count_, std::greater());
  }

 private:
  static constexpr int kMoveMask = 127;
  static constexpr size_t kLanes = 8;

  struct Result {
    Bits flips;
    Bits replies;
  };

  static int32_t KeyOf(Move move, int merit) {
    return merit * (kMoveMask + 1) + static_cast<int>(move);
  }

  // A move's place is the number of better ones, which takes no branch on the merits. The lanes
  // beyond the last move hold junk, and are not read.
  template <size_t kVectors>
  void SortInVectors() {
    using Keys = uint32_t __attribute__((vector_size(4 * kLanes)));
    std::array<Keys, kVectors> keys;
    std::array<Keys, kVectors> places{};
    std::memcpy(keys.data(), keys_.data(), sizeof keys);
    for (size_t index = 0; index < count_; ++index) {
      for (size_t vector = 0; vector < kVectors; ++vector) {
        places[vector] += (keys[vector] - static_cast<uint32_t>(keys_[index])) >> 31;
      }
    }
    for (size_t index = 0; index < count_; ++index) {
      const size_t vector = index / kLanes;
      keys_[places[vector][index % kLanes]] = static_cast<int32_t>(keys[vector][index % kLanes]);
    }
  }

  std::array<int32_t, kSquares> keys_;     // merit:25 move:7
  std::array<Result, kPass + 1> results_;  // By move.
  size_t count_;
};

}  // namespace cutnode::othello
