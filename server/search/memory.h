#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <optional>

#include "search/game.h"
#include "search/result.h"
#include "search/table.h"

namespace cutnode {

// What the table knows of a node, for its side to move.
struct Recollection {
  // What the fail-soft answer to a test shows. Only a move that reached gamma is worth keeping.
  static Recollection Of(Value gamma, Value answer, Move move) {
    Recollection learned;
    learned.bounds.Learn(gamma, answer);
    if (answer >= gamma) learned.move = move;
    return learned;
  }

  Bounds bounds;
  std::optional<Move> move;
};

// The table as one kind of probe uses it. Thread-safe.
//
// Entries hold Max's view, in which every value fits in 32 bits. Bounds count only at the very
// depth that they were found at: a deeper one would make a fixed-depth value depend on timing.
// A probe to the end gives its rehearsal as the depth. So depth 0 marks proven bounds, which every
// rehearsal may use, while a proof takes nothing from a rehearsal but its moves.
class Memory {
 public:
  explicit Memory(Table::View table) : table_(table) {}

  Key NearKey(Key key) const { return table_.Salted(key); }
  void Prefetch(Key key) const { table_.Prefetch(key); }

  Recollection Recall(Key key, Side mover, int depth, Counters& counters) const {
    ++counters.table_lookups;
    const std::optional<Entry> entry = table_.Find(key);
    if (!entry) return {};
    ++counters.table_hits;
    Recollection known;
    if (entry->depth == depth || entry->depth == 0) {
      known.bounds = ForMax({entry->lower, entry->upper}, mover);
    }
    if (entry->move != Entry::kNoMove) known.move = entry->move;
    return known;
  }

  void Remember(Key key, Side mover, int depth, const Recollection& known, uint64_t work,
                Counters& counters) const {
    ++counters.table_stores;
    const Bounds bounds = ForMax(known.bounds, mover) & kWholeRange;
    const Move move = std::min<Move>(known.move.value_or(Entry::kNoMove), Entry::kNoMove);
    table_.Store(key, {static_cast<int32_t>(bounds.lower), static_cast<int32_t>(bounds.upper),
                       static_cast<uint16_t>(move), static_cast<uint16_t>(depth),
                       static_cast<uint8_t>(std::bit_width(work))});
  }

 private:
  static constexpr Bounds kWholeRange{std::numeric_limits<int32_t>::min(),
                                      std::numeric_limits<int32_t>::max()};

  // Its own inverse.
  static Bounds ForMax(Bounds bounds, Side mover) { return mover == Side::kMax ? bounds : -bounds; }

  Table::View table_;
};

}  // namespace cutnode
