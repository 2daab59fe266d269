// Play at less than full strength, and repeatably.
#pragma once

#include <cstdint>

#include "engine/ranking.h"

namespace cutnode {

// Ranks the ballot's moves as a player of a level below kFullSkill sees them, and chooses one.
// Unless a limit of the job is met first, all depends only on the position, the level and the seed.
Ranking ChooseAtLevel(const Position& position, const Job& job, Ballot ballot, int level,
                      uint64_t seed, const OnRanking& on_progress);

// Lets the seed choose among the moves that are as good as the best of a finished search.
void BreakTie(const Position& position, Job job, std::vector<Move> moves, uint64_t seed,
              Ranking& ranking);

}  // namespace cutnode
