#pragma once

#include "games/chess/eval/weights.h"
#include "games/chess/rules/position.h"

namespace cutnode::chess {

// A guess at a quiet position's worth to the side to move, in centipawns. It is never a mate.
int Evaluate(const Position& position, const Weights& weights = kWeights);

}  // namespace cutnode::chess
