#pragma once

#include <string>
#include <string_view>

#include "client/picture/traced_tree.h"

namespace cutnode::client {

// The top of the tree in Graphviz's language. `title` and the moves' names are plain text.
std::string TreeAsDot(const TracedTree& tree, std::string_view title);

}  // namespace cutnode::client
