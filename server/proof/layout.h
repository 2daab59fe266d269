// Turns a draft into a file's graph.
//
// A link must point back, but threads finish their branches in any order. So they write drafts:
// nodes as in a file, except that each branch that may be shared is kept in ProvenNodes, and a link
// that holds its number stands in its place. The layout puts the branch where it is first met.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "proof/checker/claim.h"
#include "proof/checker/format.h"
#include "proof/proven_nodes.h"
#include "search/parallel/worker.h"

namespace cutnode::proof {

struct Graph {
  std::string bytes;
  Census census;
};

// `root` is the draft of the root node. Nothing if the worker is stopped.
std::optional<Graph> LayOut(std::string_view root, const ProvenNodes& proven, Version version,
                            Worker& worker);

}  // namespace cutnode::proof
