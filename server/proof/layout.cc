#include "proof/layout.h"

#include <cstdint>
#include <utility>
#include <vector>

namespace cutnode::proof {
namespace {

constexpr uint32_t kUnwritten = UINT32_MAX;
constexpr uint64_t kNodesPerCheck = 4096;

class Layout {
 public:
  Layout(const ProvenNodes& proven, Version version, Worker& worker)
      : proven_(proven), version_(version), worker_(worker), offsets_(proven.size(), kUnwritten) {}

  // Writes the brothers that start at `at`, with their descendants, and moves `at` past them.
  // Returns whether to go on.
  bool AddBrothers(std::string_view draft, size_t& at) {
    for (bool last = false; !last;) {
      const Node node = *ReadNode(draft, at, version_);
      last = node.last;
      if (!(node.kind == Kind::kLink ? AddProven(node) : Add(node))) return false;
      if (node.has_children() && !AddBrothers(draft, at)) return false;
    }
    return true;
  }

  Graph Finish() && { return std::move(graph_); }

 private:
  bool AddProven(Node node) {
    const auto number = static_cast<uint32_t>(node.distance);
    if (const uint32_t target = offsets_[number]; target != kUnwritten) {
      MarkShared(target, graph_.bytes);
      node.distance = graph_.bytes.size() - target;
      return Add(node);
    }
    offsets_[number] = static_cast<uint32_t>(graph_.bytes.size());
    node.kind = Kind::kBranch;
    size_t at = 0;
    return Add(node) && AddBrothers(proven_.ChildrenOf(number), at);
  }

  bool Add(const Node& node) {
    AppendNode(node, graph_.bytes, version_);
    Census& census = graph_.census;
    census.leaves += static_cast<uint64_t>(node.kind == Kind::kLeaf);
    census.links += static_cast<uint64_t>(node.kind == Kind::kLink);
    return ++census.nodes % kNodesPerCheck != 0 || worker_.CheckIn();
  }

  const ProvenNodes& proven_;
  const Version version_;
  Worker& worker_;
  std::vector<uint32_t> offsets_;  // In the graph, by a proven branch's number.
  Graph graph_;
};

}  // namespace

std::optional<Graph> LayOut(std::string_view root, const ProvenNodes& proven, Version version,
                            Worker& worker) {
  Layout layout(proven, version, worker);
  if (size_t at = 0; !layout.AddBrothers(root, at)) return std::nullopt;
  return std::move(layout).Finish();
}

}  // namespace cutnode::proof
