// The flags that set a request's options. They write into `options`.
#pragma once

#include <cstdint>
#include <string>
#include "client/cli/parser/parser.h"
#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

// The limits, and how to search.
FlagGroup SearchFlags(v1::SearchOptions& options);

// Those that suit a command that searches once for each move of a game, and its default limit.
FlagGroup EachMoveFlags(v1::SearchOptions& options);
void LimitByDefault(v1::SearchOptions& options);

inline constexpr uint32_t kFullSkill = 10;

// --all-moves, --top-moves and --only. `game` must be set by an earlier flag.
FlagGroup MoveFlags(const std::string& game, v1::SearchOptions& options);
// --skill and --seed.
FlagGroup SkillFlags(v1::SearchOptions& options);

bool HasLimit(const v1::SearchOptions& options);

}  // namespace cutnode::client
