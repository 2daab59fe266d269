#include "games/tree/graph.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/hash/hash.h"
#include "fmt/format.h"
#include "games/quote.h"
#include "games/reading_limit.h"

namespace cutnode::tree {
namespace {

// The height of an inner node until it is measured, and while the walk is below it.
constexpr uint16_t kUnmeasured = 0;
constexpr uint16_t kOnPath = UINT16_MAX;

struct Visit {
  NodeIndex node;
  uint32_t next_edge = 0;
  uint16_t height = 0;
};

// Walks depth first below `start`, through each node once. `path` is empty scratch space.
absl::Status Measure(Graph& graph, NodeIndex start, std::vector<Visit>& path,
                     const Locator& locate) {
  const auto enter = [&](NodeIndex index) {
    Node& node = graph.nodes[index];
    if (node.leaf() || node.height != kUnmeasured) return false;
    node.height = kOnPath;
    path.push_back({index});
    return true;
  };
  enter(start);
  while (!path.empty()) {
    if (absl::Status status = ReadingLimit::Poll(); !status.ok()) return status;
    Visit& visit = path.back();
    const std::span<const Edge> edges = graph.EdgesOf(visit.node);
    if (visit.next_edge == edges.size()) {
      if (visit.height > kMaxDepth) return FaultAt(locate(visit.node), TooDeep());
      graph.nodes[visit.node].height = visit.height;
      path.pop_back();
    } else if (const NodeIndex child = edges[visit.next_edge].child; !enter(child)) {
      const uint16_t below = graph.nodes[child].height;
      if (below == kOnPath) {
        return FaultAt(locate(visit.node),
                       fmt::format("child {} leads back to {}, which makes a cycle; remove that "
                                   "child, since a game must end",
                                   visit.next_edge, locate(child)));
      }
      visit.height = std::max(visit.height, static_cast<uint16_t>(below + 1));
      ++visit.next_edge;
    }
  }
  return absl::OkStatus();
}

// Two of `edges` that go by the same name, where one without a name goes by its index.
std::optional<std::pair<uint32_t, uint32_t>> FindNamesakes(std::span<const Edge> edges,
                                                           const Names& names) {
  const auto name_of = [&](uint32_t move) { return names[edges[move].name]; };
  const auto hash = [&](uint32_t move) { return absl::Hash<std::string_view>()(name_of(move)); };
  const auto equal = [&](uint32_t a, uint32_t b) { return name_of(a) == name_of(b); };
  absl::flat_hash_set<uint32_t, decltype(hash), decltype(equal)> named(0, hash, equal);
  for (uint32_t move = 0; move < edges.size(); ++move) {
    if (edges[move].name == kNoName) continue;
    if (named.empty()) named.reserve(edges.size() - move);
    if (const auto [first, fresh] = named.insert(move); !fresh) return std::pair(*first, move);
    const std::optional<uint32_t> index = AsIndex(name_of(move));
    if (index && *index < edges.size() && edges[*index].name == kNoName) {
      return std::pair(*index, move);
    }
  }
  return std::nullopt;
}

absl::Status CheckNames(const Graph& graph, NodeIndex node, const Locator& locate) {
  const std::span<const Edge> edges = graph.EdgesOf(node);
  const auto namesakes = FindNamesakes(edges, graph.names);
  if (!namesakes) return absl::OkStatus();
  const auto [other, named] = *namesakes;
  return FaultAt(locate(node),
                 fmt::format("children {} and {} both go by {}; give each a name of its own",
                             std::min(other, named), std::max(other, named),
                             Quote(graph.names[edges[named].name])));
}

}  // namespace

absl::Status Finish(Graph& graph, const Locator& locate) {
  std::vector<Visit> path;
  for (NodeIndex node = 0; node < graph.nodes.size(); ++node) {
    if (graph.nodes[node].leaf()) continue;
    if (absl::Status status = Measure(graph, node, path, locate); !status.ok()) return status;
    if (graph.names.empty()) continue;
    if (absl::Status status = CheckNames(graph, node, locate); !status.ok()) return status;
  }
  return absl::OkStatus();
}

absl::Status FaultAt(std::string_view place, std::string_view fault) {
  return absl::InvalidArgumentError(fmt::format("{}: {}", place, fault));
}

std::string TooLarge() {
  return fmt::format(
      "the tree is too large; send at most {} nodes and {} edges, or use the game \"generated\"",
      kMaxNodes, kMaxEdges);
}

std::string TooDeep() {
  return fmt::format("the tree is too deep here; keep every line of play to {} moves", kMaxDepth);
}

}  // namespace cutnode::tree
