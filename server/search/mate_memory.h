// The table as the probes of a game that ends in mate use it. Thread-safe.
//
// An entry counts a mate's plies from its own node, so it serves at any ply and under any root.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>

#include "search/memory.h"
#include "search/tactics.h"

namespace cutnode {

// Names a position with as much of its past as a mate within `plies` can rest on.
//
// The quickest way to mate meets no position twice, so the only repetitions that spoil it are
// returns to positions that have already stood twice. The count of plies without progress matters
// only if it can run out.
template <Tactical G>
Key KeyWithin(const G& game, const typename G::State& state, int plies) {
  const int left = game.PliesToDraw(state);
  const uint64_t past = game.Repeated(state) + static_cast<uint64_t>(left <= plies ? left : 0);
  return past == 0 ? game.BoardKey(state) : Extend(game.BoardKey(state), past);
}

class MateMemory {
 public:
  // The entries of each are apart from the others', and from those of every other probe.
  enum class Use : uint8_t { kEstimates, kAttack, kDefence };

  struct Memo : Recollection {
    int depth = -1;
  };

  MateMemory(Table::View table, Key identity, Use use)
      : table_(table.Within(Extend(Extend(identity, kMate), static_cast<uint64_t>(use)))) {}

  void Prefetch(Key key) const { table_.Prefetch(key); }

  Memo Recall(Key key, int ply, Counters& counters) const {
    ++counters.table_lookups;
    const std::optional<Entry> entry = table_.Find(key);
    if (!entry) return {};
    ++counters.table_hits;
    Memo memo{{{Later(entry->lower, ply), Later(entry->upper, ply)}}, entry->depth};
    if (entry->move != Entry::kNoMove) memo.move = entry->move;
    return memo;
  }

  void Remember(Key key, int ply, int depth, const Recollection& learned, uint64_t work,
                Counters& counters) const {
    ++counters.table_stores;
    const auto stored = [&](Value bound) {
      return static_cast<int32_t>(Bounds{-2 * kMate, 2 * kMate}.Clamp(Later(bound, -ply)));
    };
    table_.Store(key, {stored(learned.bounds.lower), stored(learned.bounds.upper),
                       static_cast<uint16_t>(learned.move.value_or(Entry::kNoMove)),
                       static_cast<uint16_t>(depth), static_cast<uint8_t>(std::bit_width(work))});
  }

 private:
  // The same value, with its mate so many plies further from the root.
  static Value Later(Value value, int plies) {
    if (!IsMate(value)) return value;
    return value > 0 ? value - plies : value + plies;
  }

  Table::View table_;
};

}  // namespace cutnode
