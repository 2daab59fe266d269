#include "games/tree/notation/json_writer.h"

#include <utility>

#include "absl/container/flat_hash_map.h"
#include "fmt/format.h"
#include "games/reading_limit.h"

namespace cutnode::tree {
namespace {

// Its recursion is no deeper than kMaxDepth.
class JsonWriter {
 public:
  JsonWriter(const Graph& graph, size_t max_bytes) : graph_(graph), max_bytes_(max_bytes) {}

  std::optional<std::string> Write(NodeIndex root, Side side) && {
    if (!CountUses(root)) return std::nullopt;
    WriteNode(root, "", side == Side::kMin ? std::optional(side) : std::nullopt, 0);
    if (text_.size() > max_bytes_) return std::nullopt;
    return std::move(text_);
  }

 private:
  struct Use {
    int count = 0;
    int id = 0;             // Of a shared node, once it is written.
    std::string_view name;  // Under which it was written.
  };

  // Gives up once there are more edges than could be written, at two bytes each.
  bool CountUses(NodeIndex node) {
    if (++uses_[node].count > 1) return true;
    for (const Edge& edge : graph_.EdgesOf(node)) {
      if (++edges_ > max_bytes_ / 2 || Stopped() || !CountUses(edge.child)) return false;
    }
    return true;
  }

  // Only a proof's text is long enough to need a limit.
  bool Stopped() const { return edges_ > kMaxWrittenBytes / 2 && !ReadingLimit::Poll().ok(); }

  void WriteEdge(const Edge& edge) {
    const std::string_view name = graph_.names[edge.name];
    Use& use = uses_.at(edge.child);
    if (use.id != 0) {
      text_ += name == use.name ? "{" : fmt::format(R"({{"name":{},)", JsonString(name));
      text_ += fmt::format(R"("ref":"n{}"}})", use.id);
      return;
    }
    if (use.count > 1) use.id = ++last_id_;
    use.name = name;
    WriteNode(edge.child, name, graph_.nodes[edge.child].player, use.id);
  }

  void WriteNode(NodeIndex node, std::string_view name, std::optional<Side> player, int id) {
    if (name.empty() && !player && id == 0) return WriteBody(node);
    text_ += '{';
    if (!name.empty()) text_ += fmt::format(R"("name":{},)", JsonString(name));
    if (id != 0) text_ += fmt::format(R"("id":"n{}",)", id);
    if (player) text_ += *player == Side::kMax ? R"("player":"max",)" : R"("player":"min",)";
    text_ += graph_.nodes[node].leaf() ? R"("value":)" : R"("children":)";
    WriteBody(node);
    text_ += '}';
  }

  void WriteBody(NodeIndex node) {
    if (graph_.nodes[node].leaf()) {
      text_ += std::to_string(graph_.nodes[node].value);
      return;
    }
    char separator = '[';
    for (const Edge& edge : graph_.EdgesOf(node)) {
      if (text_.size() > max_bytes_) return;
      text_ += std::exchange(separator, ',');
      WriteEdge(edge);
    }
    text_ += ']';
  }

  const Graph& graph_;
  size_t max_bytes_;
  absl::flat_hash_map<NodeIndex, Use> uses_;
  size_t edges_ = 0;
  int last_id_ = 0;
  std::string text_;
};

}  // namespace

std::optional<std::string> WriteJson(const Graph& graph, NodeIndex root, Side side,
                                     size_t max_bytes) {
  return JsonWriter(graph, max_bytes).Write(root, side);
}

}  // namespace cutnode::tree
