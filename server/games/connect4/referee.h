#pragma once

#include <string_view>

#include "games/referee.h"

namespace cutnode::connect4 {

// `variant` is the board size, if any. Takes only the canonical notation, which has one reading.
OpenedReferee OpenReferee(std::string_view variant, std::string_view position);

}  // namespace cutnode::connect4
