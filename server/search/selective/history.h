// What one search learns as it goes.
//
// Thread-safe. It only guides the order of moves and shifts estimates, so
// an update that is lost in a race does no harm.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "search/game.h"
#include "search/selective/mate.h"

namespace cutnode {

// The history heuristic, continuation history and killer moves: which quiet moves have lately
// caused cut-offs.
class History {
 public:
  // No merit is further from 0.
  static constexpr int kMaxMerit = 3 * 8192;

  static constexpr size_t kMaxClasses = 1024;

  // The classes of the two moves that led to a node. No move has the last class.
  struct Lead {
    size_t last = kMaxClasses - 1;
    size_t before = kMaxClasses - 1;
  };

  // Of a move of the class `move`: in general, and after each of those two.
  int Merit(Lead lead, size_t move) const {
    int merit = 0;
    for (const size_t index : Places(lead, move)) merit += records_[index].load(kRelaxed);
    return merit;
  }

  // A record moves towards its limit by a share of the way, so old verdicts fade.
  void Credit(Lead lead, size_t move, int amount) {
    for (const size_t index : Places(lead, move)) {
      const int old = records_[index].load(kRelaxed);
      records_[index].store(
          static_cast<int16_t>(old + amount - old * std::abs(amount) / (kMaxMerit / 3)), kRelaxed);
    }
  }

  // The last two moves to cut off at `ply`, the later first.
  std::array<Move, 2> Killers(int ply) const {
    const uint32_t both = killers_[ply].load(kRelaxed);
    return {both & 0xffff, both >> 16};
  }
  void AddKiller(int ply, Move move) {
    const Move last = Killers(ply)[0];
    if (last != move) killers_[ply].store(last << 16 | move, kRelaxed);
  }

 private:
  static constexpr std::memory_order kRelaxed = std::memory_order_relaxed;

  // Few pairs of classes meet in one search, so they share a table that is quick to set up.
  static constexpr size_t kAnswers = size_t{1} << 15;
  static std::array<size_t, 3> Places(Lead lead, size_t move) {
    const auto after = [&](size_t earlier) {
      return kMaxClasses + (earlier * 20'251 + move) % kAnswers;
    };
    return {move, after(lead.last), after(kMaxClasses + lead.before)};
  }

  std::array<std::atomic<int16_t>, kMaxClasses + kAnswers> records_{};
  std::array<std::atomic<uint32_t>, kMaxMatePlies + 1> killers_{};
};

// Correction history: how far the static evaluation has lately been off, by pawn key.
class Corrections {
 public:
  Value For(uint64_t pawn_key) const {
    return records_[pawn_key % kSlots].load(kRelaxed) / kFraction;
  }

  // A search of `depth` found the corrected evaluation too low by `error`.
  void Learn(uint64_t pawn_key, Value error, int depth) {
    std::atomic<int16_t>& record = records_[pawn_key % kSlots];
    const Value amount = std::clamp(error * depth / 8, -kLimit / 4, kLimit / 4);
    const Value old = record.load(kRelaxed);
    record.store(static_cast<int16_t>(old + amount - old * std::abs(amount) / kLimit), kRelaxed);
  }

 private:
  static constexpr std::memory_order kRelaxed = std::memory_order_relaxed;
  static constexpr uint64_t kSlots = 16384;
  static constexpr Value kFraction = 16;
  static constexpr Value kLimit = 64 * kFraction;

  std::array<std::atomic<int16_t>, kSlots> records_{};
};

// The searches of all moves of a root share one, since what cuts off under one move mostly does so
// under the next.
struct Experience {
  History history;
  Corrections corrections;
};

}  // namespace cutnode
