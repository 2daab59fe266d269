// Games that the search plays against itself, to fit the evaluation to.
#pragma once

#include <cstdint>
#include <vector>

#include "sample.h"

namespace cutnode::chess {

// Plays the games with the seeds from `first_seed` on, on all cores. A move's search ends with the
// depth that reaches `nodes`. It gives the games' quiet positions, each with the share of the point
// that the rest of its game promised the side to move.
std::vector<Sample> PlayGames(const Model& model, uint64_t first_seed, uint64_t games,
                              uint64_t nodes);

}  // namespace cutnode::chess
