// A trace's flat list of nodes as a tree, and the words for what it says of them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "cutnode/v1/trace.pb.h"

namespace cutnode::client {

class TracedTree {
 public:
  // An error if the server sent no trace, or one whose indices make no tree.
  static absl::Status Check(const v1::Trace& trace);

  // `trace` must pass Check, and outlive this.
  explicit TracedTree(const v1::Trace& trace);

  const v1::Trace& trace() const { return trace_; }
  const v1::TraceNode& node(uint32_t id) const { return trace_.nodes(static_cast<int>(id)); }
  const std::vector<uint32_t>& children(uint32_t id) const { return children_[id]; }
  // Its place among the leaves, from 1; or 0.
  size_t leaf_number(uint32_t id) const { return leaf_numbers_[id]; }
  std::vector<std::string_view> PathTo(uint32_t id) const;

 private:
  const v1::Trace& trace_;
  std::vector<std::vector<uint32_t>> children_;
  std::vector<size_t> leaf_numbers_;
};

// "PV", "Cut", "All" or "?".
std::string_view TypeName(v1::NodeType type);

// `text`, or its start and an ellipsis if it has more than `most` characters.
std::string Shortened(std::string_view text, size_t most);

}  // namespace cutnode::client
