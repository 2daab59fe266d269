// Judges a move that was played.
#pragma once

#include <cstddef>

#include "absl/status/statusor.h"
#include "engine/position.h"

namespace cutnode {

// The faults of a request for a review that do not depend on its game.
absl::Status CheckReview(const SearchRequest& request);

// Reviews the move of `game` with that number, from 1; or its last, if it has fewer. It
// rewinds `game` to there.
absl::StatusOr<MoveReview> ReviewMove(Position& game, size_t number, const Job& job,
                                      const Selection& selection);

}  // namespace cutnode
