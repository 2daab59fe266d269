// One search, with the moves that its request selects.
#pragma once

#include "absl/status/statusor.h"
#include "engine/analysis/root_moves.h"

namespace cutnode {

// The faults of a request's selection that do not depend on its position.
absl::Status CheckSelection(const SearchRequest& request);

// Asks for `moves`, or with none for all legal ones, unless they are too many.
absl::StatusOr<MultiPv> MultiPvOf(const Position& position, const Selection& selection,
                                  std::vector<Move> moves = {});

// The job's values are in reported terms, like the result's.
absl::StatusOr<SearchResult> SearchSelection(const Position& position, Job job,
                                             const Selection& selection,
                                             const ProgressCallback& on_progress);

}  // namespace cutnode
