// From what was found for the side to move, to a result as callers see it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/analysis/root_moves.h"

namespace cutnode {

// `found` is for the side to move. `only` names the moves that it was confined to, if it was.
Outcome OutcomeOf(const Position& position, const Findings<Move>& found,
                  std::span<const std::string> only = {});

class Reporter {
 public:
  // `only` holds the moves that the search was confined to, if it was.
  explicit Reporter(const Position& position, const std::vector<Move>& only = {});

  // The result lists all the moves that `ranking` has.
  SearchResult Report(Ranking ranking) const;
  // Cuts the line to that many moves.
  MoveScore Score(Findings<Move> move, size_t max_moves = SIZE_MAX) const;

 private:
  Findings<std::string> Named(Findings<Move> findings) const;

  const Position& position_;
  std::string text_;
  std::vector<std::string> only_;
  Expected expected_;
};

}  // namespace cutnode
