#pragma once

#include <string_view>

#include "games/referee.h"

namespace cutnode::generated {

// Its leaves cost nothing, whatever `position` says.
OpenedReferee OpenReferee(std::string_view position);

}  // namespace cutnode::generated
