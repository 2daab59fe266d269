// MultiPV: scores the moves of a root, each by a solver of the position after it. It is compiled
// once, and serves whatever search a game has.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "engine/position.h"

namespace cutnode {

// Which moves to score.
struct MultiPv {
  std::vector<Move> moves;     // Legal, distinct, and at least one. Ties keep this order.
  size_t wanted = 1;           // How many of the best. The rest need only be shown to be no better.
  bool keeps_first = false;    // The first move is scored even if it is not among those.
  size_t max_line = SIZE_MAX;  // Of each move. The overall line is cut by the job's limit alone.
};

// Values are the position's, for its side to move, and each line starts with its move.
struct Ranking {
  Findings<Move> overall;             // Of the position, if it had only those moves.
  std::vector<Findings<Move>> moves;  // Those that were asked for, best first, without costs.
  std::vector<Move> choice;           // The line to play, if it is not the best that was found.
};

using OnRanking = std::function<void(Ranking)>;

// The owner's limits hold for all moves together, and the job's window for each. All estimates
// come from one depth. For `watched`, see DeepenAndSolve.
Ranking RankMoves(const Position& position, const Job& job, Owner& owner, const MultiPv& multi_pv,
                  const OnRanking& on_progress = nullptr, bool watched = false);

}  // namespace cutnode
