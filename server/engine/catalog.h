// The list of games.
#pragma once

#include <memory>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/engine.h"
#include "engine/position.h"
#include "games/plugin/plugin.h"

namespace cutnode {

// Adds a game for good, at start-up: no other thread may be using the engine.
absl::StatusOr<const plugin::Plugin*> AddPlugin(const cutnode_game* exported);

std::vector<GameInfo> ListGames();
absl::StatusOr<std::unique_ptr<Position>> OpenPosition(PositionRequest request);

}  // namespace cutnode
