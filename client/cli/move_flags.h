// The flags that choose among a position's moves. They write into `options`.
#pragma once

#include <cstdint>
#include <string>

#include "client/cli/parser/parser.h"
#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

inline constexpr uint32_t kFullSkill = 10;

// --all-moves, --top-moves and --only. `game` must be set by an earlier flag.
FlagGroup MoveFlags(const std::string& game, v1::SearchOptions& options);
// --skill and --seed.
FlagGroup SkillFlags(v1::SearchOptions& options);

}  // namespace cutnode::client
