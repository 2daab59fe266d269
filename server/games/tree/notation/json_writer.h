// Writes a subtree in the canonical JSON notation. Thread-safe.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "games/tree/graph.h"

namespace cutnode::tree {

inline constexpr size_t kMaxWrittenBytes = size_t{64} * 1024;

// Text that reads back as the game at `root` with `side` to move. Nothing if that is longer than
// `max_bytes`, which also bounds the time taken.
std::optional<std::string> WriteJson(const Graph& graph, NodeIndex root, Side side,
                                     size_t max_bytes = kMaxWrittenBytes);

}  // namespace cutnode::tree
