// What one of the papers' algorithms is asked about a root, and where it reports what it proves.
// It speaks for Max, and keeps the solver's bracket, which is for the side to move.
#pragma once

#include <cstdint>
#include <vector>

#include "classic/tree_memory.h"
#include "classic/walk.h"
#include "search/algorithm.h"

namespace cutnode::classic {

class Inquiry {
 public:
  // The arguments must outlive this.
  Inquiry(Node root, Bracket& bracket, Worker& worker, TreeBudget& budget,
          Algorithm::OnProbe on_probe);

  Node root() const { return root_; }
  TreeBudget& budget() const { return budget_; }

  // Whether the root's value is known, or known to lie outside the caller's window.
  bool settled() const { return bracket_.settled(); }
  Value guess() const { return ForMax(bracket_.guess); }
  // The narrowest window that still finds a wanted value exactly.
  Window window() const;
  // The values of gamma for which "value >= gamma" is wanted and not yet known.
  Bounds gammas() const;

  // `move` attains the bound of the root's player, if that is news.
  void Prove(Bounds bounds, Move move);
  // Proves, and reports a probe: `value` is the fail-soft answer to "value >= gamma".
  void Probed(Value gamma, Value value, Move move);
  // The start of a critical path, once the value is exact. What is missing is searched for later.
  void SetLine(std::vector<Move> line);
  const std::vector<Move>& line() const { return line_; }

 private:
  Value ForMax(Value value) const { return max_ ? value : -value; }
  Bounds ForMax(Bounds bounds) const { return max_ ? bounds : -bounds; }
  Bounds asked() const { return ForMax(Bounds{bracket_.window.low, bracket_.window.high}); }

  const Node root_;
  const bool max_;
  Bracket& bracket_;
  Worker& worker_;
  TreeBudget& budget_;
  Algorithm::OnProbe on_probe_;
  std::vector<Move> line_;
  // When the probe in hand began.
  Clock::time_point start_ = Clock::now();
  uint64_t nodes_;
};

}  // namespace cutnode::classic
