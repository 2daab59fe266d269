// From a search's findings to their proof.
#pragma once

#include "absl/status/statusor.h"
#include "engine/position.h"
#include "proof/builder.h"

namespace cutnode {

// Proves the value that `job` found, or else that it lies beyond the window's end. The job's
// limits go on counting.
absl::StatusOr<proof::Built> ProveFindings(const Position& position, const Job& job,
                                           const Findings<std::string>& findings,
                                           const proof::Budget& budget);

}  // namespace cutnode
