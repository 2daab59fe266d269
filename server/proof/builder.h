// Writes a proof, on all of a search's threads. The adviser only picks moves: replies, leaves and
// links rest on the rules, so whatever is finished is true, even if the search or its table is
// wrong.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "proof/adviser.h"
#include "proof/budget.h"
#include "proof/checker/claim.h"
#include "search/parallel/team.h"

namespace cutnode::proof {

struct Built {
  std::string file;
  Bounds claim;  // In reported terms.
  Census census;
  double seconds = 0;
};

// Proves `claim`, which is in reported terms, of the position where `adviser` stands.
//
// Fails with TooLargeError if the file would pass its limit, Aborted if the owner is stopped, and
// Internal if the advice is wrong. Besides the game, it holds about 15 times the limit at most.
absl::StatusOr<Built> Build(std::string_view game, std::string_view position, Bounds claim,
                            Adviser& adviser, const Budget& budget, Owner& owner);

}  // namespace cutnode::proof
