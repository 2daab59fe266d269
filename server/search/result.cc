#include "search/result.h"

namespace cutnode {

Counters& Counters::operator+=(const Counters& other) {
  nodes += other.nodes;
  leaves += other.leaves;
  table_lookups += other.table_lookups;
  table_hits += other.table_hits;
  table_stores += other.table_stores;
  splits += other.splits;
  steals += other.steals;
  stopped_nodes += other.stopped_nodes;
  predicted_cut += other.predicted_cut;
  predicted_cut_right += other.predicted_cut_right;
  predicted_all += other.predicted_all;
  predicted_all_right += other.predicted_all_right;
  overlapped_nodes += other.overlapped_nodes;
  return *this;
}

}  // namespace cutnode
