// The minimax rule and solution trees, on the search tree of a trace.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "classic/trace/trace.h"

namespace cutnode::classic {

// What `children`, which are some of those of `node`, prove of it. The others are open.
Bounds FromChildren(const Trace& trace, const TraceNode& node, std::span<const uint32_t> children);

// Marks the solution trees that prove the root's bounds. Of equal choices they take `line`'s.
void MarkSolutionTrees(Trace& trace, std::span<const Move> line);

}  // namespace cutnode::classic
