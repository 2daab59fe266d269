// What one search found, and what it cost.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "search/options.h"
#include "search/value.h"

namespace cutnode {

// Each thread counts on its own; the counts are summed as its tasks end.
struct Counters {
  uint64_t nodes = 0;
  uint64_t leaves = 0;
  uint64_t table_lookups = 0;
  uint64_t table_hits = 0;
  uint64_t table_stores = 0;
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
  Counters& operator+=(const Counters& other);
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
  uint64_t probe_count = 0;
  Counters counters;
  double seconds = 0;
  int threads = 1;

  template <class N>
  Findings<N> WithLine(std::vector<N> other) && {
    return {
        bounds,      value,    estimate, depth,  std::move(other), stop_reason, std::move(probes),
        probe_count, counters, seconds,  threads};
  }
};

}  // namespace cutnode
