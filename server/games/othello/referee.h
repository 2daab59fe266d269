#pragma once

#include <string_view>

#include "games/referee.h"

namespace cutnode::othello {

// `position` is in the canonical notation: 64 cells and the side to move.
OpenedReferee OpenReferee(std::string_view position);

}  // namespace cutnode::othello
