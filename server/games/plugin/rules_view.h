#pragma once

#include <string_view>

#include "games/plugin/plugin.h"
#include "games/rules_view.h"

namespace cutnode::plugin {

// It calls none of the plugin's knowledge, and compares states byte by byte.
OpenedRules OpenRules(const Plugin& plugin, std::string_view variant, std::string_view position);

}  // namespace cutnode::plugin
