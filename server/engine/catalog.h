// The list of games.
#pragma once

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/engine.h"
#include "engine/position.h"

namespace cutnode {

std::vector<GameInfo> ListGames();
absl::StatusOr<std::unique_ptr<Position>> OpenPosition(PositionRequest request);

}  // namespace cutnode
