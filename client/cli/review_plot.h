#pragma once

#include <span>
#include <string>

#include "cutnode/v1/service.pb.h"

namespace cutnode::client {

// The value after each move, for the first player. The moves are in the order of play, and there
// is at least one.
std::string ReviewAsSvg(std::span<const v1::ReviewResponse> moves);

}  // namespace cutnode::client
