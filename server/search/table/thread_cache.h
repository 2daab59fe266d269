#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>

#include "search/key.h"
#include "search/value.h"

namespace cutnode {

// The thread-local cache: a small table for subtrees that take less time than a trip to main
// memory. It fits in the processor's cache, and the newest entry always replaces the old.
template <size_t kSlots>
class ThreadCache {
 public:
  // The calling thread's. Its entries outlast a search, so keys must tell searches apart.
  static ThreadCache& Get() {
    thread_local auto cache = std::make_unique<ThreadCache>();
    return *cache;
  }

  void Prefetch(Key key) const { __builtin_prefetch(&slots_[key.index % kSlots]); }

  Bounds LookUp(Key key) const {
    const Slot& slot = slots_[key.index % kSlots];
    return slot.check == key.check ? Bounds{slot.lower, slot.upper} : kWidest;
  }

  // `bounds` must lie within those that LookUp gave.
  void Store(Key key, Bounds bounds) {
    slots_[key.index % kSlots] = {key.check, static_cast<int32_t>(bounds.lower),
                                  static_cast<int32_t>(bounds.upper)};
  }

 private:
  static constexpr Bounds kWidest{std::numeric_limits<int32_t>::min(),
                                  std::numeric_limits<int32_t>::max()};

  struct Slot {
    uint64_t check;
    int32_t lower;
    int32_t upper;
  };

  std::array<Slot, kSlots> slots_{};
};

}  // namespace cutnode
