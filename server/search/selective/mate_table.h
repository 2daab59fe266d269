// The table as the probes of a game that ends in mate use it. Thread-safe.
//
// An entry counts a mate's plies from its own node, so it serves at any ply and under any root.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "search/selective/game.h"
#include "search/selective/margins.h"
#include "search/table/probe_table.h"

namespace cutnode {

// Names as much of a position's past as a mate within `plies` can rest on; 0 if that is none.
//
// The quickest way to mate meets no position twice, so the only repetitions that spoil it are
// returns to positions that have already stood twice. The count of plies without progress matters
// only if it can run out.
template <Tactical G>
uint64_t PastWithin(const G& game, const typename G::State& state, int plies) {
  const int left = game.PliesToDraw(state);
  return game.Repeated(state) + static_cast<uint64_t>(left <= plies ? left : 0);
}

template <Tactical G>
Key KeyWithin(const G& game, const typename G::State& state, int plies) {
  const uint64_t past = PastWithin(game, state, plies);
  return past == 0 ? game.BoardKey(state) : Extend(game.BoardKey(state), past);
}

class MateTable {
 public:
  // The entries of each are apart from the others', and from those of every other probe.
  enum class Use : uint8_t { kEstimates, kAttack, kDefence, kForcing };

  struct Hit : Known {
    int depth = -1;
  };

  MateTable(Table::View table, Key identity, Use use)
      : table_(table.Within(Extend(Extend(identity, kMate), static_cast<uint64_t>(use)))) {}

  void Prefetch(Key key) const { table_.Prefetch(key); }

  Hit LookUp(Key key, int ply, Counters& counters) const {
    ++counters.table_lookups;
    const std::optional<Entry> entry = table_.Find(key);
    if (!entry) return {};
    ++counters.table_hits;
    Hit hit{{{Later(entry->lower, ply), Later(entry->upper, ply)}}, entry->depth};
    if (entry->move != Entry::kNoMove) hit.move = entry->move;
    return hit;
  }

  void Store(Key key, int ply, int depth, Known learned, uint64_t work, Counters& counters) const {
    ++counters.table_stores;
    for (Value* bound : {&learned.bounds.lower, &learned.bounds.upper}) {
      *bound = Bounds{-2 * kMate, 2 * kMate}.Clamp(Later(*bound, -ply));
    }
    table_.Store(key, learned.AsEntry(depth, work));
  }

 private:
  // The same value, with its mate so many plies further from the root.
  static Value Later(Value value, int plies) {
    if (!IsMate(value)) return value;
    return value > 0 ? value - plies : value + plies;
  }

  Table::View table_;
};

// What selective probes have left in the table. None of it is proven.
template <Tactical G>
class EstimateTable {
 public:
  using State = typename G::State;

  EstimateTable(const G& game, Table::View table)
      : game_(game), table_(table, game.Identity(), MateTable::Use::kEstimates) {}

  Key KeyOf(const State& state) const { return KeyWithin(game_, state, selectivity::kClockPlies); }
  void Prefetch(Key key) const { table_.Prefetch(key); }

  // A mate that the plies without progress may not last for is not believed.
  MateTable::Hit LookUp(const State& state, Key key, Counters& counters) const {
    const int ply = game_.Ply(state);
    const int left = game_.PliesToDraw(state);
    MateTable::Hit known = table_.LookUp(key, ply, counters);
    const Value mate = std::max(known.bounds.lower, -known.bounds.upper);
    if (left > selectivity::kClockPlies && mate >= kSlowestMate && !IsDelayedMate(mate) &&
        PlyOfMate(mate) - ply > left) {
      known.bounds = {};
    }
    return known;
  }
  MateTable::Hit LookUp(const State& state, Counters& counters) const {
    return LookUp(state, KeyOf(state), counters);
  }

  void Store(const State& state, Key key, int depth, const Known& learned, uint64_t work,
             Counters& counters) const {
    table_.Store(key, game_.Ply(state), depth, learned, work, counters);
  }

  // `first`, and then the table's moves for as long as they are legal and lead somewhere new.
  std::vector<Move> Line(State state, Move first, Counters& counters) const {
    std::vector<Move> line;
    for (std::optional<Move> move = first;
         move && std::ranges::count(game_.LegalMoves(state), *move) > 0;) {
      line.push_back(*move);
      state = game_.Play(state, *move);
      if (game_.RepeatsSinceRoot(state) || game_.Ply(state) >= kMaxMatePlies) break;
      move = LookUp(state, counters).move;
    }
    return line;
  }

 private:
  const G& game_;
  MateTable table_;
};

}  // namespace cutnode
