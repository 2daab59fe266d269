// Predicts whether a node will be cut off, and decides from that when its children are shared.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include "search/options.h"
#include "search/result.h"

namespace cutnode {

// A null-window probe has no PV nodes.
enum class NodeType : uint8_t {
  kCut,  // One child will reach gamma, and its brothers are never searched.
  kAll,  // No child will, and all must be searched.
};

// At a Cut node, the moves that are expected to hold the cut-off.
inline constexpr size_t kPromisingMoves = 2;

constexpr NodeType Opposite(NodeType type) {
  return type == NodeType::kCut ? NodeType::kAll : NodeType::kCut;
}

// The type of a node once `failed` of its children have fallen short.
constexpr NodeType Retyped(NodeType type, size_t failed) {
  return failed >= kPromisingMoves ? NodeType::kAll : type;
}

inline void CountPrediction(NodeType predicted, bool cut_off, Counters& counters) {
  const bool cut = predicted == NodeType::kCut;
  counters.predicted_cut += static_cast<uint64_t>(cut);
  counters.predicted_cut_right += static_cast<uint64_t>(cut && cut_off);
  counters.predicted_all += static_cast<uint64_t>(!cut);
  counters.predicted_all_right += static_cast<uint64_t>(!cut && !cut_off);
}

// Young Brothers Wait: when a node's remaining children are offered to other workers.
class SplitRule {
 public:
  SplitRule(const SearchOptions& options, int threads, int poll_interval)
      : policy_(options.split_policy),
        speculates_(policy_ == SplitPolicy::kPredicted && threads >= kMinSpeculatingThreads),
        min_work_(options.split_everywhere ? 0 : kMinPolls * poll_interval) {
    if (threads == 1) min_work_ = std::numeric_limits<uint64_t>::max();
  }

  // `work` is the nodes that the `failed` elder brothers took. It tells the size of the younger
  // ones better than their height does.
  bool Allows(NodeType type, size_t failed, uint64_t work) const {
    if (work < min_work_ || failed == 0) return false;
    return policy_ != SplitPolicy::kPredicted || Retyped(type, failed) == NodeType::kAll;
  }

  // Whether the children are offered even before the eldest returns. With no elder to measure,
  // only a `tall` node is worth it. Such work is taken only by those who find none that is sure.
  bool AllowsAtOnce(bool promising, bool tall) const {
    if (!tall && min_work_ != 0) return false;
    return policy_ == SplitPolicy::kEager || (speculates_ && promising);
  }

 private:
  // Offering a node costs a few hundred nanoseconds even if nobody comes.
  static constexpr uint64_t kMinPolls = 2;
  // Fewer threads find enough work that is sure.
  static constexpr int kMinSpeculatingThreads = 4;

  SplitPolicy policy_;
  bool speculates_;
  uint64_t min_work_;
};

}  // namespace cutnode
