// Builds a graph from nodes as they open and close in a text. For one thread.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "games/tree/graph.h"

namespace cutnode::tree {

// Keeps offsets into the text, and into the names taken from it, within 32 bits.
inline constexpr size_t kMaxTextBytes = size_t{1} << 30;

// What the text says of a node, but for its children.
struct Attributes {
  std::optional<int32_t> value;
  std::optional<Side> player;
  std::optional<std::string> name;
  std::optional<std::string> id;
  std::optional<std::string> ref;  // If given, this is the node that has that id.
};

class TextBuilder {
 public:
  // `text` is borrowed, to give errors their place.
  explicit TextBuilder(std::string_view text);

  // Starts a node at `offset`, as the next child of the innermost open one.
  absl::Status Open(size_t offset);
  absl::Status Close(const Attributes& attributes);
  // Call once the root has closed.
  absl::StatusOr<Graph> Build() &&;

  // An error that gives the line and column of `offset`.
  absl::Status Fault(size_t offset, std::string_view fault) const;

 private:
  struct OpenNode {
    NodeIndex node;
    size_t first_child;  // In `children_`.
  };

  // What an id stands for. A reference may come before the node.
  struct Symbol {
    std::optional<Edge> target;
    uint32_t first_offset;
  };

  // Marks in an edge that Build has yet to resolve: its child is an index into `symbols_`, and
  // its name is that of the node referred to.
  static constexpr NodeIndex kSymbolic = NodeIndex{1} << 31;
  static constexpr NameId kTargetsName = UINT32_MAX;

  absl::Status CloseNode(OpenNode open, const Attributes& attributes, NameId name);
  absl::Status CloseReference(OpenNode open, const Attributes& attributes, NameId name);
  uint32_t SymbolOf(const std::string& id, uint32_t offset);
  absl::Status Dangling(uint32_t symbol) const;
  std::string Place(size_t offset) const;

  std::string_view text_;
  Graph graph_;
  std::vector<uint32_t> offsets_;  // Of each node.
  std::vector<OpenNode> open_;
  std::vector<Edge> children_;  // Those read so far, of all open nodes.
  absl::flat_hash_map<std::string, uint32_t> symbol_of_id_;
  std::vector<Symbol> symbols_;
};

}  // namespace cutnode::tree
