// Builds a trace by watching visits. It works out every bound and type from the leaves that it
// sees, and takes none from the algorithm, so a trace is also a check on the algorithm.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "classic/trace/trace.h"
#include "classic/walk.h"

namespace cutnode::classic {

class Recorder {
 public:
  // A search with limits looks at several depths. The trace is of its exact solve if it tries
  // one, and otherwise of its last depth. `guess` is for Max. `until_full`, if any, is stopped when
  // the trace is cut short, and must live until Pause.
  void Begin(int depth, Value guess, CancelScope* until_full);
  void Pause();
  bool active() const { return active_; }
  // Whether the next visit is the first of the trace.
  bool empty() const { return next_depth_ || trace_.nodes.empty(); }

  // `leaf` is the answer if the node gave it alone. Without `predicted`, the type is predicted
  // here by the rules of search/parallel/node_type.h.
  void Visit(Node node, Window window, std::optional<Value> leaf,
             std::optional<TraceNode::Type> predicted = std::nullopt);
  // A visited node has these bounds, though perhaps not from any leaf below it.
  void Learn(Node node, Bounds bounds);
  void Operator(int number, Node node, Value merit);

  // Adds what was pruned, and marks the solution trees; they follow `line` where they may. Leaves
  // that were pruned are evaluated only if `cheap_leaves`.
  Trace Finish(Walk& walk, std::span<const Move> line, bool cheap_leaves) &&;

 private:
  // What the trace does not say of a node.
  struct Notes {
    std::vector<uint32_t> children;
    size_t path_bytes = 0;
    bool listed = false;  // Among the leaves.
  };

  std::optional<uint32_t> Find(Node node) const;
  // Nothing if the trace has no room.
  std::optional<uint32_t> Add(Node node, uint32_t parent);
  std::optional<uint32_t> FirstVisit(Node node, Window window,
                                     std::optional<TraceNode::Type> predicted);
  void ListLeaf(uint32_t id, Value value);
  void CutShort();

  TraceNode::Type Predict(uint32_t id) const;
  Bounds H(uint32_t id) const;
  void BackUp(uint32_t id);
  void AddPruned(Node node, uint32_t id, bool whole, bool cheap_leaves);

  Trace trace_;
  std::vector<Notes> notes_;
  absl::flat_hash_map<std::pair<uint32_t, Move>, uint32_t> ids_;  // By parent and move.
  size_t text_bytes_ = 0;
  Value guess_ = 0;
  bool active_ = false;
  CancelScope* until_full_ = nullptr;
  std::optional<int> next_depth_;  // Of a new trace, which replaces this one at its first visit.
};

}  // namespace cutnode::classic
