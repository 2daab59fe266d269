// Games that the search plays against itself, to fit the evaluation to.
#pragma once

#include <cstdint>
#include <ostream>

namespace cutnode::chess {

// Plays the games with the seeds from `first_seed` on. For each quiet position it writes a line:
// the share of the point that the rest of the game promised its side to move, and the FEN.
void PlayGames(uint64_t first_seed, uint64_t games, uint64_t nodes, std::ostream& out);

}  // namespace cutnode::chess
