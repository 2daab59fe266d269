// Reads a tree that is given as a list of nodes. Thread-safe.
#pragma once

#include "absl/status/statusor.h"
#include "games/source.h"
#include "games/tree/graph.h"

namespace cutnode::tree {

// An error names the node by its index. Nodes that the root does not reach must be sound too.
absl::StatusOr<Graph> ReadFlat(const FlatTree& flat);

}  // namespace cutnode::tree
