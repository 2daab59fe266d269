#pragma once

#include <string_view>

#include "games/referee.h"

namespace cutnode::chess {

// Takes only what FenWithTrail writes, which has one reading.
OpenedReferee OpenReferee(std::string_view position);

}  // namespace cutnode::chess
