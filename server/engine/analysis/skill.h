// Play at less than full strength, and repeatably.
#pragma once

#include <cstdint>

#include "engine/analysis/root_moves.h"

namespace cutnode {

// Ranks the moves as a player of a level below kFullSkill sees them, and chooses one.
// Unless a limit of the job is met first, all depends only on the position, the level and the seed.
Ranking ChooseAtLevel(const Position& position, const Job& job, MultiPv multi_pv, int level,
                      uint64_t seed, const OnRanking& on_progress);

// Lets the seed choose among the moves that are as good as the best of a finished search.
void BreakTie(const Position& position, Job job, Owner& owner, std::vector<Move> moves,
              uint64_t seed, Ranking& ranking);

}  // namespace cutnode
