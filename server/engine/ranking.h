// Scores the moves of a position, by searching the position after each. It is compiled once, and
// serves whatever search a game has.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "engine/position.h"

namespace cutnode {

// Which moves to score.
struct Ballot {
  std::vector<Move> moves;   // Legal, distinct, and at least one. Ties keep this order.
  size_t wanted = 1;         // How many of the best. The rest need only be shown to be no better.
  bool keeps_first = false;  // The first move is scored even if it is not among those.
};

// Values are the position's, for its side to move, and each line starts with its move.
struct Ranking {
  Findings<Move> overall;             // Of the position, if it had only the ballot's moves.
  std::vector<Findings<Move>> moves;  // Those that were asked for, best first, without costs.
  std::vector<Move> choice;           // The line to play, if it is not the best that was found.
};

using OnRanking = std::function<void(Ranking)>;

void AddCost(const Findings<Move>& part, Findings<Move>& whole);

// The job's limits hold for all moves together, and its window for each. All estimates come from
// one depth.
Ranking RankMoves(const Position& position, const Job& job, const Ballot& ballot,
                  const OnRanking& on_progress = nullptr);

}  // namespace cutnode
