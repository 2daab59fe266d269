#pragma once

#include <string_view>

#include "games/plugin/plugin.h"
#include "games/referee.h"

namespace cutnode::plugin {

// It calls none of the plugin's knowledge, and compares states byte by byte.
OpenedReferee OpenReferee(const Plugin& plugin, std::string_view variant,
                          std::string_view position);

}  // namespace cutnode::plugin
