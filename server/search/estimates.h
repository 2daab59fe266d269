// What selective probes have left in the table. None of it is proven. Thread-safe.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "search/mate_memory.h"
#include "search/selectivity.h"

namespace cutnode {

template <Tactical G>
class Estimates {
 public:
  using State = typename G::State;

  Estimates(const G& game, Table::View table)
      : game_(game), memory_(table, game.Identity(), MateMemory::Use::kEstimates) {}

  Key KeyOf(const State& state) const { return KeyWithin(game_, state, selectivity::kClockPlies); }
  void Prefetch(Key key) const { memory_.Prefetch(key); }

  // A mate that the plies without progress may not last for is not believed.
  MateMemory::Memo Recall(const State& state, Key key, Counters& counters) const {
    const int ply = game_.Ply(state);
    const int left = game_.PliesToDraw(state);
    MateMemory::Memo known = memory_.Recall(key, ply, counters);
    const Value mate = std::max(known.bounds.lower, -known.bounds.upper);
    if (left > selectivity::kClockPlies && mate >= kSlowestMate && PlyOfMate(mate) - ply > left) {
      known.bounds = {};
    }
    return known;
  }
  MateMemory::Memo Recall(const State& state, Counters& counters) const {
    return Recall(state, KeyOf(state), counters);
  }

  void Remember(const State& state, Key key, int depth, const Recollection& learned, uint64_t work,
                Counters& counters) const {
    memory_.Remember(key, game_.Ply(state), depth, learned, work, counters);
  }

  // `first`, and then the table's moves for as long as they are legal and lead somewhere new.
  std::vector<Move> Line(State state, Move first, Counters& counters) const {
    std::vector<Move> line;
    for (std::optional<Move> move = first;
         move && std::ranges::count(game_.LegalMoves(state), *move) > 0;) {
      line.push_back(*move);
      state = game_.Play(state, *move);
      if (game_.RepeatsSinceRoot(state) || game_.Ply(state) >= kMaxMatePlies) break;
      move = Recall(state, counters).move;
    }
    return line;
  }

 private:
  const G& game_;
  MateMemory memory_;
};

}  // namespace cutnode
