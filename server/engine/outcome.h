// What a search found, in plain terms.
#pragma once

#include <span>
#include <string>

#include "engine/position.h"

namespace cutnode {

// `found` is for the side to move. `only` names the moves that it was confined to, if it was.
Outcome OutcomeOf(const Position& position, const Findings<Move>& found,
                  std::span<const std::string> only = {});

}  // namespace cutnode
