// The list of games whose proofs can be checked.
#pragma once

#include <string_view>

#include "games/referee.h"

namespace cutnode::proof {

// `game` and `position` are as a proof file has them.
OpenedReferee OpenReferee(std::string_view game, std::string_view position);

}  // namespace cutnode::proof
