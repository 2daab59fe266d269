// The flags that choose among a position's moves. They write into `options`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "client/cli/parser/parser.h"
#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// Only commas part the moves if there are any, since a tree's names may hold spaces.
std::vector<std::string> SplitMoves(std::string_view list);

// --all-moves, --top-moves and --only.
FlagGroup MoveFlags(v1::SearchOptions& options);
// --skill and --seed.
FlagGroup SkillFlags(v1::SearchOptions& options);

}  // namespace cutnode::client
