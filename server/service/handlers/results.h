// From the engine's answers to the API's messages.
#pragma once

#include "cutnode/v1/service.pb.h"
#include "engine/engine.h"

namespace cutnode::service {

// Fills `out`, which must be empty.
void WriteResult(SearchResult result, v1::SearchResult& out);
v1::ReviewResponse ReviewMessage(MoveReview review);
v1::DescribePositionResponse DescriptionMessage(Description description);
v1::ListGamesResponse GamesMessage();

}  // namespace cutnode::service
