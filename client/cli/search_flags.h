#pragma once

#include "client/cli/parser/parser.h"
#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// The flags that set a request's options.
FlagGroup SearchFlags(v1::SearchOptions& options);

// Those that suit a command that searches once for each move of a game, and its default limit.
FlagGroup EachMoveFlags(v1::SearchOptions& options);
void LimitByDefault(v1::SearchOptions& options);

}  // namespace cutnode::client
