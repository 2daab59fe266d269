// What is known of each move while they are being ranked.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "engine/ranking.h"

namespace cutnode {

// Values are for the side that makes the move.
struct Candidate {
  // What the deepest completed depth made of the move.
  struct Opinion {
    double estimate = 0;
    bool outranked = false;  // Then the estimate is only an upper bound.
    std::vector<Move> line;
  };

  // Takes in what a search of the move has proven.
  void Learn(const Findings<Move>& found);

  Move move = 0;
  size_t order = 0;   // On the ballot.
  bool kept = false;  // Wanted whatever its rank.
  Bounds bounds;
  std::vector<Move> proven_line;
  Opinion opinion;
};

class Standings {
 public:
  // A mate limit closes moves as a window does, but leaves them their estimates.
  Standings(const Ballot& ballot, const SearchOptions& options);

  Window window() const { return window_; }

  // Those that need more search, the most promising first.
  std::vector<Candidate*> Open();
  std::span<Candidate> all() { return candidates_; }
  size_t wanted() const { return wanted_; }

  // Outside this, a value of the move needs no more than a bound. Nothing if it is known to lie
  // there, or is exact.
  std::optional<Window> Doubt(const Candidate& candidate) const;
  // Call when bounds have changed.
  void Update();

  // With no costs and no reason to stop. `depth` is that of the opinions.
  Ranking Summary(int depth) const;

 private:
  double EstimateOf(const Candidate& candidate) const;
  Findings<Move> Score(const Candidate& candidate, int depth) const;
  bool Outranks(const Candidate& one, const Candidate& other) const;

  std::vector<Candidate> candidates_;
  size_t wanted_;
  Window window_;
  bool seeks_mate_;
  Value cut_ = -kInfinity;  // As many moves as are wanted are proven to reach this.
};

}  // namespace cutnode
