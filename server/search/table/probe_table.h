// The table as MT uses it, with a book in front. Thread-safe.
#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstdint>
#include <limits>
#include <optional>

#include "search/book.h"
#include "search/probe.h"
#include "search/table/table.h"

namespace cutnode {

// What is known of a node, for its side to move.
struct Known {
  // What the fail-soft answer to a test shows. Only a move that reached gamma is worth keeping.
  static Known From(Value gamma, RootAnswer answer) {
    assert(answer.value != kStopped);
    Known known;
    known.bounds.Learn(gamma, answer.value);
    if (answer.value >= gamma) known.move = answer.move;
    return known;
  }

  // `work` is the nodes that it took. The bounds must fit in 32 bits.
  Entry AsEntry(int depth, uint64_t work) const {
    return {static_cast<int32_t>(bounds.lower), static_cast<int32_t>(bounds.upper),
            static_cast<uint16_t>(std::min<Move>(move.value_or(Entry::kNoMove), Entry::kNoMove)),
            static_cast<uint16_t>(depth), static_cast<uint8_t>(std::bit_width(work))};
  }

  Bounds bounds;
  std::optional<Move> move;
};

// Entries hold Max's view, in which every value fits in 32 bits. Probes to the end and those with
// a horizon use different keys, so neither reads the other's entries. Probes with a book have keys
// of their own too, so a search without one rests on nothing that a book said.
//
// Bounds count only at the very depth that they were found at: a deeper one would make a
// fixed-depth value depend on timing. A probe to the end gives its selective pass as the depth. So
// depth 0 marks proven bounds, which every pass may use, while an exact probe takes nothing from a
// pass but its moves.
template <Game G>
class ProbeTable {
 public:
  using State = typename G::State;

  ProbeTable(const G& game, Table::View table, Reach reach, const Book* book)
      : game_(game),
        table_(table.Within(
            Extend(game.Identity(), book != nullptr ? kWithBook : static_cast<uint64_t>(reach)))),
        book_(book) {
    assert(book == nullptr || reach == Reach::kEnd);
  }

  Key CacheKey(Key key) const { return table_.Salted(key); }
  void Prefetch(Key key) const { table_.Prefetch(key); }

  Known LookUp(Worker& worker, const State& state, Key key, Test test) const {
    if (book_ != nullptr) {
      if (const Bounds bounds = book_->LookUp(game_, state); bounds.Decides(test.gamma)) {
        ++worker.counters().book_hits;
        return {bounds};
      }
    }
    ++worker.counters().table_lookups;
    const std::optional<Entry> entry = table_.Find(key);
    if (!entry) return {};
    ++worker.counters().table_hits;
    Known known;
    if (entry->depth == DepthOf(test) || entry->depth == 0) {
      known.bounds = ForMax(state, {entry->lower, entry->upper});
    }
    if (entry->move != Entry::kNoMove) known.move = entry->move;
    return known;
  }

  void Store(Worker& worker, const State& state, Key key, Test test, RootAnswer answer,
             uint64_t work) const {
    ++worker.counters().table_stores;
    Known known = Known::From(test.gamma, answer);
    known.bounds = ForMax(state, known.bounds) & kWholeRange;
    table_.Store(key, known.AsEntry(DepthOf(test), work));
  }

 private:
  static constexpr uint64_t kWithBook = 2;  // Beyond every Reach.
  static constexpr Bounds kWholeRange{std::numeric_limits<int32_t>::min(),
                                      std::numeric_limits<int32_t>::max()};

  static int DepthOf(Test test) { return test.depth + test.pass; }  // One of them is 0.

  // Its own inverse.
  Bounds ForMax(const State& state, Bounds bounds) const {
    return game_.Mover(state) == Side::kMax ? bounds : -bounds;
  }

  const G& game_;
  Table::View table_;
  const Book* book_;
};

}  // namespace cutnode
