#pragma once

#include "games/plugin/audit/conformance.h"
#include "games/plugin/game.h"

namespace cutnode::plugin {

// Plays random games from `start`, checks each state and move on the way, and adds to `report`.
void Audit(const Setup<PluginGame>& start, const Effort& effort, OnStep on_step, Report& report);

}  // namespace cutnode::plugin
