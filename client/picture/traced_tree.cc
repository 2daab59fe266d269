#include "client/picture/traced_tree.h"

#include <algorithm>
#include <utility>

namespace cutnode::client {

absl::Status TracedTree::Check(const v1::Trace& trace) {
  if (trace.nodes().empty()) return absl::UnimplementedError("the server sent no trace");
  const auto listed = [&](const auto& item) {
    return std::cmp_less(item.node(), trace.nodes_size());
  };
  bool sound =
      std::ranges::all_of(trace.leaves(), listed) && std::ranges::all_of(trace.operators(), listed);
  for (int id = 1; id < trace.nodes_size(); ++id) {
    sound = sound && std::cmp_less(trace.nodes(id).parent(), id);
  }
  return sound ? absl::OkStatus() : absl::InternalError("the server's trace is not a tree");
}

TracedTree::TracedTree(const v1::Trace& trace)
    : trace_(trace), children_(trace.nodes_size()), leaf_numbers_(trace.nodes_size()) {
  for (uint32_t id = 1; id < children_.size(); ++id) children_[node(id).parent()].push_back(id);
  size_t number = 0;
  for (const v1::TraceLeaf& leaf : trace.leaves()) leaf_numbers_[leaf.node()] = ++number;
}

std::vector<std::string_view> TracedTree::PathTo(uint32_t id) const {
  std::vector<std::string_view> moves;
  for (; id != 0; id = node(id).parent()) moves.push_back(node(id).move());
  std::ranges::reverse(moves);
  return moves;
}

std::string_view TypeName(v1::NodeType type) {
  switch (type) {
    case v1::NODE_TYPE_PV:
      return "PV";
    case v1::NODE_TYPE_CUT:
      return "Cut";
    case v1::NODE_TYPE_ALL:
      return "All";
    default:
      return "?";
  }
}

std::string Shortened(std::string_view text, size_t most) {
  const auto starts_too_many = [&](char byte) { return (byte & 0xc0) != 0x80 && most-- == 0; };
  const auto* end = std::ranges::find_if(text, starts_too_many);
  return std::string(text.begin(), end) + (end == text.end() ? "" : "...");
}

}  // namespace cutnode::client
