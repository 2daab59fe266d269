// What one search found, and what it cost.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "search/options.h"
#include "search/value.h"

namespace cutnode {

// Each thread counts on its own; the counts are summed at the split points.
struct Counters {
  uint64_t nodes = 0;
  uint64_t leaves = 0;
  uint64_t probes = 0;
  uint64_t table_lookups = 0;
  uint64_t table_hits = 0;
  uint64_t table_stores = 0;
  uint64_t book_hits = 0;
  uint64_t splits = 0;
  uint64_t steals = 0;
  uint64_t stopped_nodes = 0;
  uint64_t predicted_cut = 0;
  uint64_t predicted_cut_right = 0;
  uint64_t predicted_all = 0;
  uint64_t predicted_all_right = 0;
  // Nodes that lie off the critical path, because a brother was searched beside them.
  uint64_t overlapped_nodes = 0;

  uint64_t critical_path() const { return nodes - overlapped_nodes; }

  Counters& operator+=(const Counters& other) {
    using C = Counters;
    for (uint64_t C::* count :
         {&C::nodes, &C::leaves, &C::probes, &C::table_lookups, &C::table_hits, &C::table_stores,
          &C::book_hits, &C::splits, &C::steals, &C::stopped_nodes, &C::predicted_cut,
          &C::predicted_cut_right, &C::predicted_all, &C::predicted_all_right,
          &C::overlapped_nodes}) {
      this->*count += other.*count;
    }
    return *this;
  }
};

struct ProbeRecord {
  Value gamma = 0;
  Value value = 0;
  uint64_t nodes = 0;
  double seconds = 0;
  int depth = 0;  // The horizon, or 0 for a probe to the end of the game.
};

// A driver that creeps over a wide range could otherwise list billions.
inline constexpr size_t kMaxProbeRecords = 1000;

// `M` is a move: the game's number for it, or its name.
template <class M>
struct Findings {
  Bounds bounds;  // Proven.
  Value value = 0;
  double estimate = 0;  // `value` with the evaluation's fraction.
  int depth = 0;
  std::vector<M> line;  // Starts with the best move. Empty only when the game is over.
  StopReason stop_reason = StopReason::kRunning;
  std::vector<ProbeRecord> probes;  // In progress, only the latest.
  Counters counters;
  double seconds = 0;
  int threads = 1;
  bool from_book = false;  // A book had the exact value.

  template <class N>
  Findings<N> WithLine(std::vector<N> other) && {
    return {bounds,   value,   estimate, depth,    std::move(other), stop_reason, std::move(probes),
            counters, seconds, threads,  from_book};
  }
};

}  // namespace cutnode
