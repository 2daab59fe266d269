// Checks a proof by a game's rules alone, in one pass and with no recursion. Time and memory are
// linear in the graph, whatever it holds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "games/rules_view.h"
#include "proof/checker/claim.h"
#include "proof/checker/format.h"

namespace cutnode::proof {

struct Flaw {
  std::vector<std::string> line;  // From the proof's position to where it fails.
  std::string reason;
};

struct Ruling {
  std::optional<Flaw> fault;  // Without one, the claim is true.
  Census census;              // Of the nodes that were read.
};

// `view` is at the proof's position, and is left there.
Ruling Check(const Proof& proof, RulesView& view);

}  // namespace cutnode::proof
