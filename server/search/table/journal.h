// The costly entries that a table has lately gained, for the tables of other processes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "common/mutex.h"
#include "search/table/table.h"

namespace cutnode {

// It means the same to every process of one build, except in explicit trees and plugins' games,
// which each process numbers for itself.
struct KeyedEntry {
  Key key;  // With its view's salt.
  Entry entry;
};

// Thread-safe.
class Journal {
 public:
  void Add(const KeyedEntry& entry) {
    const MutexLock lock(mutex_);
    if (entries_.size() == kCapacity) KeepCostliest(entries_, kCapacity / 2);
    entries_.push_back(entry);
  }

  // Gives the costliest, and forgets all.
  std::vector<KeyedEntry> Take(size_t most) {
    std::vector<KeyedEntry> taken;
    {
      const MutexLock lock(mutex_);
      taken.swap(entries_);
    }
    KeepCostliest(taken, most);
    return taken;
  }

 private:
  static constexpr size_t kCapacity = size_t{1} << 17;

  static void KeepCostliest(std::vector<KeyedEntry>& entries, size_t most) {
    if (entries.size() <= most) return;
    std::ranges::nth_element(entries, entries.begin() + static_cast<ptrdiff_t>(most),
                             std::greater(), [](const KeyedEntry& e) { return e.entry.work; });
    entries.resize(most);
  }

  Mutex mutex_;
  std::vector<KeyedEntry> entries_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace cutnode
