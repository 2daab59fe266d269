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
#include <vector>

#include "search/selective/game.h"

namespace cutnode {

// The history heuristic, with continuation and capture history, and killer moves: which moves have
// lately caused cut-offs.
class History {
 public:
  // No merit is further from 0.
  static constexpr int kMaxMerit = 3 * 8192;

  static constexpr size_t kMaxClasses = 1024;
  static constexpr size_t kMaxPerils = 9;

  // The classes of the two moves that led to a node. No move has the last class.
  struct Lead {
    size_t last = kMaxClasses - 1;
    size_t before = kMaxClasses - 1;
  };

  // All pairs of classes share so many records, a power of two. Few pairs meet in one search, and a
  // small table is quick to set up.
  explicit History(size_t pairs) : pairs_(pairs), records_(kPlain + pairs) {}

  // Of a quiet move of the class `move`: in such peril, and after each of those two.
  int Merit(Lead lead, size_t move, size_t peril = 0) const {
    int merit = 0;
    for (const size_t index : Places(lead, move, peril)) merit += records_[index].load(kRelaxed);
    return merit;
  }
  void Credit(Lead lead, size_t move, size_t peril, int amount) {
    for (const size_t index : Places(lead, move, peril)) Credit(index, amount);
  }

  // The same for a move that wins material.
  int MeritOfGain(size_t move, Value gain) const {
    return records_[PlaceOfGain(move, gain)].load(kRelaxed);
  }
  void CreditGain(size_t move, Value gain, int amount) { Credit(PlaceOfGain(move, gain), amount); }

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

  static constexpr size_t kGains = 5;
  static constexpr size_t kPlain = (kMaxPerils + kGains) * kMaxClasses;

  std::array<size_t, 3> Places(Lead lead, size_t move, size_t peril) const {
    const auto after = [&](size_t earlier) {
      return kPlain + ((earlier * 162'013 + move) & (pairs_ - 1));
    };
    return {peril * kMaxClasses + move, after(lead.last), after(kMaxClasses + lead.before)};
  }
  static size_t PlaceOfGain(size_t move, Value gain) {
    return (kMaxPerils + std::min<size_t>(gain / 200, kGains - 1)) * kMaxClasses + move;
  }

  // A record moves towards its limit by a share of the way, so old verdicts fade.
  void Credit(size_t index, int amount) {
    const int old = records_[index].load(kRelaxed);
    records_[index].store(
        static_cast<int16_t>(old + amount - old * std::abs(amount) / (kMaxMerit / 3)), kRelaxed);
  }

  const size_t pairs_;
  std::vector<std::atomic<int16_t>> records_;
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
  static constexpr Value kFraction = 14;
  static constexpr Value kLimit = 1024;

  std::array<std::atomic<int16_t>, kSlots> records_{};
};

// The latest static evaluations. Each probe of MTD(f) meets many nodes of the one before.
class EvaluationCache {
 public:
  void Prefetch(uint64_t key) const { __builtin_prefetch(&slots_[key % kSlots]); }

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
  History history{1 << 18};
  Corrections corrections;
  EvaluationCache evaluations;
};

}  // namespace cutnode
