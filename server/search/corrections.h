// How far the evaluation has lately been off, by a position's skeleton, in one search.
//
// Thread-safe. It only shifts estimates, so an update that is lost in a race does no harm.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <cstdlib>

#include "search/value.h"

namespace cutnode {

class Corrections {
 public:
  Value For(uint64_t skeleton) const { return records_[skeleton % kSlots].load(kRelaxed) / kGrain; }

  // A search of `depth` found the corrected evaluation too low by `error`.
  void Learn(uint64_t skeleton, Value error, int depth) {
    std::atomic<int16_t>& record = records_[skeleton % kSlots];
    const Value amount = std::clamp(error * depth / 8, -kLimit / 4, kLimit / 4);
    const Value old = record.load(kRelaxed);
    record.store(static_cast<int16_t>(old + amount - old * std::abs(amount) / kLimit), kRelaxed);
  }

 private:
  static constexpr std::memory_order kRelaxed = std::memory_order_relaxed;
  static constexpr uint64_t kSlots = 16384;
  static constexpr Value kGrain = 16;
  static constexpr Value kLimit = 64 * kGrain;

  std::array<std::atomic<int16_t>, kSlots> records_{};
};

}  // namespace cutnode
