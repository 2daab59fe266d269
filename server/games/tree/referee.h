#pragma once

#include <string_view>

#include "games/referee.h"

namespace cutnode::tree {

// `position` is the whole tree, as JSON.
OpenedReferee OpenReferee(std::string_view position);

}  // namespace cutnode::tree
