#include "games/tree/notation/text_builder.h"

#include <algorithm>
#include <utility>

#include "fmt/format.h"
#include "games/quote.h"

namespace cutnode::tree {

TextBuilder::TextBuilder(std::string_view text) : text_(text) {
  // A node takes two bytes of text or more. Pages that stay unused cost nothing, whereas a vector
  // that grows holds its contents twice.
  const size_t most = std::min(text.size() / 2, kMaxNodes) + 1;
  graph_.nodes.reserve(most);
  graph_.edges.reserve(most);
  offsets_.reserve(most);
}

absl::Status TextBuilder::Open(size_t offset) {
  if (open_.size() > kMaxDepth) return Fault(offset, TooDeep());
  if (graph_.edges.size() + children_.size() + open_.size() > kMaxEdges) {
    return Fault(offset, TooLarge());
  }
  open_.push_back({static_cast<NodeIndex>(graph_.nodes.size()), children_.size()});
  graph_.nodes.emplace_back();
  offsets_.push_back(static_cast<uint32_t>(offset));
  return absl::OkStatus();
}

absl::Status TextBuilder::Close(const Attributes& attributes) {
  const OpenNode open = open_.back();
  open_.pop_back();
  NameId name = attributes.ref ? kTargetsName : kNoName;
  if (attributes.name) {
    const absl::StatusOr<NameId> added = graph_.names.Add(*attributes.name);
    if (!added.ok()) return Fault(offsets_[open.node], std::string(added.status().message()));
    name = *added;
  }
  return attributes.ref ? CloseReference(open, attributes, name)
                        : CloseNode(open, attributes, name);
}

absl::Status TextBuilder::CloseNode(OpenNode open, const Attributes& attributes, NameId name) {
  const uint32_t offset = offsets_[open.node];
  if (graph_.nodes.size() > kMaxNodes) return Fault(offset, TooLarge());
  const std::span<const Edge> children = std::span(children_).subspan(open.first_child);
  Node& node = graph_.nodes[open.node];
  node.player = attributes.player;
  if (attributes.value) {
    if (!children.empty()) return Fault(offset, kValueAndChildren);
    node.value = *attributes.value;
  } else if (children.empty()) {
    const std::string_view hint = attributes.id ? "; to reuse a node, write {\"ref\": ID}" : "";
    return Fault(offset, fmt::format("{}{}", kNoValueOrChildren, hint));
  } else {
    node.first_edge = static_cast<uint32_t>(graph_.edges.size());
    node.width = static_cast<uint32_t>(children.size());
    graph_.edges.insert(graph_.edges.end(), children.begin(), children.end());
    children_.resize(open.first_child);
  }
  children_.push_back({open.node, name});

  if (!attributes.id) return absl::OkStatus();
  std::optional<Edge>& target = symbols_[SymbolOf(*attributes.id, offset)].target;
  if (target) {
    return Fault(offset, fmt::format("the node at {} has the id {} too; change one of them, or "
                                     "reuse that node with {{\"ref\": ID}}",
                                     Place(offsets_[target->child]), Quote(*attributes.id)));
  }
  target = children_.back();
  return absl::OkStatus();
}

absl::Status TextBuilder::CloseReference(OpenNode open, const Attributes& attributes, NameId name) {
  const uint32_t offset = offsets_[open.node];
  if (attributes.value || attributes.player || attributes.id ||
      children_.size() > open.first_child) {
    return Fault(offset,
                 "\"ref\" goes with \"name\" alone; move the other keys to the node it refers to");
  }
  // It is no node of its own, and having no children it was the last to open.
  graph_.nodes.pop_back();
  offsets_.pop_back();
  children_.push_back({kSymbolic | SymbolOf(*attributes.ref, offset), name});
  return absl::OkStatus();
}

uint32_t TextBuilder::SymbolOf(const std::string& id, uint32_t offset) {
  const auto [entry, fresh] = symbol_of_id_.try_emplace(id, symbols_.size());
  if (fresh) symbols_.push_back({.first_offset = offset});
  return entry->second;
}

absl::StatusOr<Graph> TextBuilder::Build() && {
  for (uint32_t symbol = 0; symbol < symbols_.size(); ++symbol) {
    if (!symbols_[symbol].target) return Dangling(symbol);
  }
  for (Edge& edge : graph_.edges) {
    if (edge.child < kSymbolic) continue;
    const Edge target = *symbols_[edge.child - kSymbolic].target;
    edge = {target.child, edge.name == kTargetsName ? target.name : edge.name};
  }
  const auto locate = [this](NodeIndex node) { return Place(offsets_[node]); };
  if (absl::Status status = Finish(graph_, locate); !status.ok()) return status;
  return std::move(graph_);
}

absl::Status TextBuilder::Dangling(uint32_t symbol) const {
  const auto entry = std::ranges::find_if(
      symbol_of_id_, [symbol](const auto& candidate) { return candidate.second == symbol; });
  return Fault(symbols_[symbol].first_offset,
               fmt::format("no node has the id {}; give a node that \"id\", or write a leaf as an "
                           "integer without quotes",
                           Quote(entry->first)));
}

absl::Status TextBuilder::Fault(size_t offset, std::string_view fault) const {
  return FaultAt(Place(offset), fault);
}

std::string TextBuilder::Place(size_t offset) const {
  const std::string_view before = text_.substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);  // npos + 1 is 0.
  const auto starts_character = [](char byte) { return (byte & 0xc0) != 0x80; };
  return fmt::format("line {}, column {}", std::ranges::count(before, '\n') + 1,
                     std::ranges::count_if(line, starts_character) + 1);
}

}  // namespace cutnode::tree
