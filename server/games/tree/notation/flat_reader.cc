#include "games/tree/notation/flat_reader.h"

#include <string>
#include <vector>

#include "fmt/format.h"
#include "games/reading_limit.h"

namespace cutnode::tree {
namespace {

std::string NodePlace(NodeIndex node) { return fmt::format("node {}", node); }

// Adds the nodes, and returns their names.
absl::StatusOr<std::vector<NameId>> AddNodes(const FlatTree& flat, Graph& graph) {
  std::vector<NameId> names;
  names.reserve(flat.nodes.size());
  graph.nodes.reserve(flat.nodes.size());
  FlatTree::Node before;
  for (const FlatTree::Node& given : flat.nodes) {
    if (absl::Status status = ReadingLimit::Poll(); !status.ok()) return status;
    const auto refuse = [&](std::string_view fault) {
      return FaultAt(NodePlace(static_cast<NodeIndex>(names.size())), fault);
    };
    if (given.children_end < before.children_end || given.children_end > flat.children.size() ||
        given.name_end < before.name_end || given.name_end > flat.names.size()) {
      return refuse("its children or its name lie outside the tree's lists");
    }
    Node& node = graph.nodes.emplace_back();
    node.width = given.children_end - before.children_end;
    node.player = given.player;
    if (given.value) {
      if (!node.leaf()) return refuse(kValueAndChildren);
      node.value = *given.value;
    } else {
      if (node.leaf()) return refuse(kNoValueOrChildren);
      node.first_edge = before.children_end;
    }
    const absl::StatusOr<NameId> name = graph.names.Add(
        std::string_view(flat.names).substr(before.name_end, given.name_end - before.name_end));
    if (!name.ok()) return refuse(std::string(name.status().message()));
    names.push_back(*name);
    before = given;
  }
  return names;
}

absl::Status AddEdges(const FlatTree& flat, const std::vector<NameId>& names, Graph& graph) {
  graph.edges.reserve(flat.children.size());
  for (NodeIndex node = 0; node < graph.nodes.size(); ++node) {
    for (uint32_t move = 0; move < graph.nodes[node].width; ++move) {
      const NodeIndex child = flat.children[graph.edges.size()];
      if (child >= graph.nodes.size()) {
        return FaultAt(NodePlace(node),
                       fmt::format("child {} is node {}, which does not exist; the last is node {}",
                                   move, child, graph.nodes.size() - 1));
      }
      // A list that has its root last would otherwise be answered with the value of a subtree.
      if (child == kRoot) {
        return FaultAt(NodePlace(node),
                       fmt::format("child {} is node 0, the root; put the root first, and remove "
                                   "any cycle that leads back to it",
                                   move));
      }
      graph.edges.push_back({child, names[child]});
    }
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Graph> ReadFlat(const FlatTree& flat) {
  if (flat.nodes.empty()) {
    return absl::InvalidArgumentError("the tree has no nodes; send at least its root");
  }
  if (flat.nodes.size() > kMaxNodes || flat.children.size() > kMaxEdges) {
    return FaultAt(fmt::format("{} nodes, {} edges", flat.nodes.size(), flat.children.size()),
                   TooLarge());
  }
  Graph graph;
  const absl::StatusOr<std::vector<NameId>> names = AddNodes(flat, graph);
  if (!names.ok()) return names.status();
  if (absl::Status status = AddEdges(flat, *names, graph); !status.ok()) return status;
  if (absl::Status status = Finish(graph, NodePlace); !status.ok()) return status;
  return graph;
}

}  // namespace cutnode::tree
