#include "service/handlers/traces.h"

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

namespace cutnode::service {
namespace {

static_assert(static_cast<int>(TraceNode::Type::kPv) == v1::NODE_TYPE_PV &&
              static_cast<int>(TraceNode::Type::kCut) == v1::NODE_TYPE_CUT &&
              static_cast<int>(TraceNode::Type::kAll) == v1::NODE_TYPE_ALL);

void WriteTraceNode(const TraceNode& node, v1::TraceNode& out) {
  // Whatever lies beyond 32 bits is beyond every value.
  const auto set_if_finite = [&](void (v1::TraceNode::*set)(int32_t), Value value) {
    if (std::in_range<int32_t>(value)) (out.*set)(static_cast<int32_t>(value));
  };
  out.set_parent(node.parent);
  out.set_move(node.name);
  out.set_max(node.max);
  out.set_child_count(static_cast<uint32_t>(node.width));
  if (node.width == 0) set_if_finite(&v1::TraceNode::set_value, node.own.lower);
  if (!node.visited) return;
  out.set_visited(true);
  out.set_expanded(node.expanded);
  out.set_transposition(node.transposition);
  set_if_finite(&v1::TraceNode::set_f_minus, node.f.lower);
  set_if_finite(&v1::TraceNode::set_f_plus, node.f.upper);
  set_if_finite(&v1::TraceNode::set_h_minus, node.h.lower);
  set_if_finite(&v1::TraceNode::set_h_plus, node.h.upper);
  out.set_alive(node.alive());
  set_if_finite(&v1::TraceNode::set_alpha, node.window.low);
  set_if_finite(&v1::TraceNode::set_beta, node.window.high);
  out.set_predicted_type(static_cast<v1::NodeType>(node.predicted));
  out.set_actual_type(static_cast<v1::NodeType>(node.actual));
  out.set_in_max_tree(node.in_max_tree);
  out.set_in_min_tree(node.in_min_tree);
}

}  // namespace

void WriteTrace(const Trace& trace, v1::Trace& out) {
  for (const TraceLeaf& leaf : trace.leaves) {
    v1::TraceLeaf& written = *out.add_leaves();
    for (std::string& move : trace.PathTo(leaf.node)) written.add_path(std::move(move));
    written.set_value(static_cast<int32_t>(leaf.value));
    written.set_node(leaf.node);
  }
  for (const TraceOperator& applied : trace.operators) {
    v1::TraceOperator& written = *out.add_operators();
    written.set_number(applied.number);
    written.set_node(applied.node);
    written.set_merit(static_cast<int32_t>(applied.merit));
  }
  for (const TraceNode& node : trace.nodes) {
    v1::TraceNode& written = *out.add_nodes();
    WriteTraceNode(node, written);
    written.set_critical(trace.IsCritical(node));
  }
  out.set_depth(std::max(trace.depth, 0));
  out.set_truncated(trace.cut_short);
}

}  // namespace cutnode::service
