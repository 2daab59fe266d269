#pragma once

#include "games/chess/position.h"

namespace cutnode::chess {

// A guess at a quiet position's worth to the side to move, in centipawns. It is never a mate.
int Evaluate(const Position& position);

}  // namespace cutnode::chess
