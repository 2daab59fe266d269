#include "search/split_point.h"

#include <algorithm>

namespace cutnode {

size_t SplitPoint::Take() {
  running_.store(running_.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
  if (returned_.empty()) return waiting_.first++;
  const size_t index = returned_.back();
  returned_.pop_back();
  return index;
}

void SplitPoint::Report(size_t index, Value value, const Counters& cost) {
  running_.store(running_.load(std::memory_order_relaxed) - 1, std::memory_order_relaxed);
  cost_ += cost;
  if (value == kStopped) {
    cost_.stopped_nodes += cost.nodes - cost.stopped_nodes;
    returned_.push_back(index);
  }
  if (cut_off()) return;

  // With a worker for each brother, the node would wait for the slowest, or for the cut-off.
  critical_path_ = std::max(critical_path_, cost.critical_path());
  if (value > best_.value) best_ = {value, index};
  if (cut_off()) {
    critical_path_ = cost.critical_path();
    scope_.Stop();
  } else if (index == 0 && value != kStopped && waiting_.speculative) {
    younger_.Confirm();
    waiting_.size = cost.nodes;
  }
}

uint64_t SplitPoint::Priority(int doubts) const {
  constexpr int kSizeBits = 48;
  const auto sureness = static_cast<uint64_t>(std::max(256 - doubts, 1));
  return sureness << kSizeBits | std::min(waiting_.size, (uint64_t{1} << kSizeBits) - 1);
}

Choice SplitPoint::result() const { return cut_off() || !has_waiting() ? best_ : Choice{kStopped}; }

Counters SplitPoint::cost() const {
  Counters cost = cost_;
  cost.overlapped_nodes = cost.nodes - critical_path_;
  return cost;
}

}  // namespace cutnode
