// The list of games whose proofs can be checked.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "games/referee.h"

namespace cutnode::proof {

// Adds the rules of these libraries, as plugin::LoadEach finds them, at start-up.
absl::Status LoadPluginRules(const std::vector<std::string>& paths);

// `game` and `position` are as a proof file has them.
OpenedReferee OpenReferee(std::string_view game, std::string_view position);

}  // namespace cutnode::proof
