// An explicit tree in memory. Nodes may be shared, so it is a graph without cycles.
//
// A reader fills it in and calls Finish. From then on it is immutable, and so thread-safe.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "games/tree/notation/names.h"
#include "search/value.h"

namespace cutnode::tree {

inline constexpr size_t kMaxNodes = 10'000'000;
inline constexpr size_t kMaxEdges = 40'000'000;
inline constexpr size_t kMaxDepth = 1'000;

using NodeIndex = uint32_t;
inline constexpr NodeIndex kRoot = 0;

struct Node {
  union {
    int32_t value = 0;    // Of a leaf, for Max.
    uint32_t first_edge;  // Of an inner node.
  };
  uint32_t width = 0;
  uint16_t height = 0;         // The moves in the longest line from here.
  std::optional<Side> player;  // If absent, the opponent of whoever moved here.

  bool leaf() const { return width == 0; }
};
static_assert(sizeof(Node) == 12);

// The name is the edge's, since different moves may lead to one shared node.
struct Edge {
  NodeIndex child = 0;
  NameId name = kNoName;
};

struct Graph {
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  Names names;

  std::span<const Edge> EdgesOf(NodeIndex index) const {
    const Node& node = nodes[index];
    if (node.leaf()) return {};
    return {edges.data() + node.first_edge, node.width};
  }
};

// Where a node stands in the input: "line 2, column 7", or "node 5".
using Locator = std::function<std::string(NodeIndex)>;

// Sets the heights. Refuses a cycle, a line that is too long, and brothers with the same name.
absl::Status Finish(Graph& graph, const Locator& locate);

// Refusals that both readers make.
absl::Status FaultAt(std::string_view place, std::string_view fault);
std::string TooLarge();
std::string TooDeep();
inline constexpr std::string_view kValueAndChildren =
    "a node has both a value and children; only a leaf has a value, so remove one of them";
inline constexpr std::string_view kNoValueOrChildren =
    "a node has no children and no value; give it at least one child, or make it a leaf with a "
    "value";

}  // namespace cutnode::tree
