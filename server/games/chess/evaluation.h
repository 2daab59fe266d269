#pragma once

#include "games/chess/position.h"
#include "games/chess/weights.h"

namespace cutnode::chess {

// A guess at a quiet position's worth to the side to move, in centipawns. It is never a mate.
int Evaluate(const Position& position, const Weights& weights = kWeights);

}  // namespace cutnode::chess
