#pragma once

#include "games/chess/eval/network.h"
#include "games/chess/eval/weights.h"
#include "games/chess/rules/position.h"

namespace cutnode::chess {

// A guess at a quiet position's worth to the side to move, in centipawns. It is never a mate.
int Evaluate(const Position& position, const Weights& weights = kWeights,
             const Network& network = TrainedNetwork());

// Its two steps, for the trainer. The first adds up the terms, and the network unless it is null.
// The second blends that by the material that is left, and applies the rules of the endgame.
Score WhitesScore(const Board& board, const Weights& weights, const Network* network = nullptr);
int Taper(const Board& board, int clock, Score score);

}  // namespace cutnode::chess
