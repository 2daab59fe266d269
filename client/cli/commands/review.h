#pragma once

#include <vector>

#include "client/cli/session.h"

namespace cutnode::client {

// Reviews `game` under a status line. `moves` gets those that were judged, in the order of play.
absl::Status CollectReview(Session& session, const v1::Position& game,
                           const v1::SearchOptions& options,
                           std::vector<v1::ReviewResponse>& moves);

}  // namespace cutnode::client
