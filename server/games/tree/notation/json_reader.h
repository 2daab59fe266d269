// Reads the JSON notation of a tree in one pass, with no recursion and no document. Thread-safe.
#pragma once

#include <string_view>

#include "absl/status/statusor.h"
#include "games/tree/graph.h"

namespace cutnode::tree {

// An error gives the line and column.
absl::StatusOr<Graph> ReadJson(std::string_view text);

}  // namespace cutnode::tree
