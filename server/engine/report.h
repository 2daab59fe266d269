// From what was found for the side to move, to a result as callers see it.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "engine/analysis/root_moves.h"

namespace cutnode {

// `found` is for the side to move. `only` names the moves that it was confined to, if it was.
// `tablebase` says that one gave the estimate.
Outcome OutcomeOf(const Position& position, const Findings<Move>& found, bool tablebase,
                  std::span<const std::string> only = {});

class Reporter {
 public:
  // `only` holds the moves that the search was confined to, if it was.
  Reporter(const Position& position, const Job& job, const std::vector<Move>& only = {});

  // The result lists all the moves that `ranking` has.
  SearchResult Report(Ranking ranking) const;
  // Cuts the line to that many moves.
  MoveScore Score(Findings<Move> move, size_t max_moves = SIZE_MAX) const;

 private:
  // `san` gets the line too, in chess.
  Findings<std::string> Named(Findings<Move> findings, std::vector<std::string>& san) const;

  const Position& position_;
  std::string text_;
  std::vector<std::string> only_;
  std::vector<std::string> only_san_;
  Expected expected_;
  std::vector<std::string> expected_san_;
  bool tablebase_;
};

}  // namespace cutnode
