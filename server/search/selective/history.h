// What a search learns as it goes.
//
// Thread-safe. It only guides the order of moves and shifts estimates, so an update that is lost in
// a race does no harm.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "search/selective/game.h"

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

// Correction history: how far the static evaluation has lately been off, where the pawns stood as
// they do, and where either side's pieces did.
class Corrections {
 public:
  Value For(const PartKeys& keys) const {
    const auto record = [&](uint64_t key) { return records_[key % kSlots].load(kRelaxed); };
    return (record(keys[0]) + 2 * (record(keys[1]) + record(keys[2])) / 3) / kFraction;
  }

  // A search of `depth` found the corrected evaluation too low by `error`.
  void Learn(const PartKeys& keys, Value error, int depth) {
    const Value amount = std::clamp(error * depth / 8, -kLimit / 4, kLimit / 4);
    for (const uint64_t key : keys) {
      std::atomic<int16_t>& record = records_[key % kSlots];
      const Value old = record.load(kRelaxed);
      record.store(static_cast<int16_t>(old + amount - old * std::abs(amount) / kLimit), kRelaxed);
    }
  }

  // Between searches, so that what other games have taught soon stops shifting estimates.
  void Fade() {
    for (std::atomic<int16_t>& record : records_) {
      record.store(static_cast<int16_t>(record.load(kRelaxed) * 3 / 4), kRelaxed);
    }
  }

 private:
  static constexpr std::memory_order kRelaxed = std::memory_order_relaxed;
  static constexpr uint64_t kSlots = 16384;
  static constexpr Value kFraction = 16;
  static constexpr Value kLimit = 64 * kFraction;

  std::array<std::atomic<int16_t>, kSlots> records_{};
};

// The latest static evaluations. Each probe of MTD(f) meets many nodes of the one before.
class EvaluationCache {
 public:
  // `evaluate()` fits in 16 bits.
  template <class Evaluate>
  Value Get(uint64_t key, Evaluate evaluate) {
    std::atomic<uint64_t>& slot = slots_[key % kSlots];
    const uint64_t entry = slot.load(std::memory_order_relaxed);
    if (entry / kSlots == key / kSlots) return static_cast<int16_t>(entry);
    const Value value = evaluate();
    slot.store(key / kSlots * kSlots | static_cast<uint16_t>(value), std::memory_order_relaxed);
    return value;
  }

 private:
  // The value takes the place of the key's bits that choose the slot.
  static constexpr uint64_t kSlots = 1 << 16;

  std::array<std::atomic<uint64_t>, kSlots> slots_{};
};

// What cuts off under one move mostly does so under the next, and in the next search of the same
// game. So those searches share one.
struct Experience {
  History history;
  Corrections corrections;
  EvaluationCache evaluations;
};

}  // namespace cutnode
