#include "classic/trace/solution_trees.h"

#include <algorithm>

namespace cutnode::classic {
namespace {

// Marks the max solution tree, or dually the min one.
class Marker {
 public:
  Marker(Trace& trace, bool max_tree)
      : trace_(trace), max_tree_(max_tree), children_(trace.nodes.size()) {
    for (uint32_t id = 1; id < trace.nodes.size(); ++id) {
      if (trace.nodes[id].visited) children_[trace.nodes[id].parent].push_back(id);
    }
  }

  void MarkFromRoot(std::span<const Move> line) {
    if (goal_ < kInfinity) Mark(0, line);
  }

 private:
  // The bound that this kind of tree proves, such that less is better.
  Value Bound(Bounds f) const { return max_tree_ ? f.upper : -f.lower; }

  // `line` goes on from this node, or is empty.
  void Mark(uint32_t id, std::span<const Move> line) {
    TraceNode& node = trace_.nodes[id];
    (max_tree_ ? node.in_max_tree : node.in_min_tree) = true;
    const std::vector<uint32_t>& children = children_[id];
    if (Bound(FromChildren(trace_, node, children)) > goal_) return;  // Its own bound serves.

    const auto on_line = [&](uint32_t child) {
      return !line.empty() && trace_.nodes[child].move == line.front();
    };
    const auto mark = [&](uint32_t child) {
      Mark(child, on_line(child) ? line.subspan(1) : line.first(0));
    };
    if (node.max == max_tree_) {
      std::ranges::for_each(children, mark);
    } else {
      mark(std::ranges::min(children, {}, [&](uint32_t child) {
        const Value bound = Bound(trace_.nodes[child].f);
        return on_line(child) && bound <= goal_ ? -kInfinity : bound;
      }));
    }
  }

  Trace& trace_;
  const bool max_tree_;
  const Value goal_ = Bound(trace_.nodes.front().f);
  std::vector<std::vector<uint32_t>> children_;
};

}  // namespace

Bounds FromChildren(const Trace& trace, const TraceNode& node, std::span<const uint32_t> children) {
  if (children.empty()) return {};
  const auto choose = [&](Value a, Value b) { return node.max ? std::max(a, b) : std::min(a, b); };
  Bounds f = children.size() < node.width ? Bounds{} : trace.nodes[children.front()].f;
  for (const uint32_t child : children) {
    f = {choose(f.lower, trace.nodes[child].f.lower), choose(f.upper, trace.nodes[child].f.upper)};
  }
  return f;
}

void MarkSolutionTrees(Trace& trace, std::span<const Move> line) {
  for (const bool max_tree : {true, false}) Marker(trace, max_tree).MarkFromRoot(line);
}

}  // namespace cutnode::classic
