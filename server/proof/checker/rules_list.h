// The list of games whose proofs can be checked.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "games/rules_view.h"

namespace cutnode::proof {

// The games of games/CMakeLists.txt, by name.
std::map<std::string_view, RulesOpener*> BuiltInRules();

// Adds the rules of these libraries, as plugin::LoadEach finds them, at start-up.
absl::Status LoadPluginRules(const std::vector<std::string>& paths);

// `game` and `position` are as a proof file has them.
OpenedRules OpenRules(std::string_view game, std::string_view position);

}  // namespace cutnode::proof
