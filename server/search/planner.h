// Time management: the one policy that divides a search's limits between iterative deepening and
// an exact solve, for one root or for all the moves of one.
//
// The two take turns, in slices that grow. So a limit that is never met costs little, and an early
// stop still finds a considered move. The less likely the solve is to finish, the less it gets.
#pragma once

#include <functional>
#include <vector>

#include "search/solver.h"

namespace cutnode {

// The positions that one search works on.
class Roots {
 public:
  virtual ~Roots() = default;

  // Those that need more search, the most promising first.
  virtual std::vector<Solver*> Open() = 0;
  // Takes all of them to `depth`, unless the worker is stopped.
  virtual void Deepen(int depth) = 0;
  virtual void Solve(Solver& solver) = 0;
  // Called after each turn of solving.
  virtual void EndTurn() = 0;
};

// Returns when no root is open, the owner is halted, or the roots have reached `last_depth`.
// A `watched` search may be broken off at any moment, and so keeps its estimate up.
void DeepenAndSolve(Roots& roots, Owner& owner, std::optional<int> last_depth, bool watched);

using OnProgress = std::function<void(Findings<Move>)>;

// The whole search of one root. `on_progress` may be empty.
Findings<Move> SearchRoot(Solver&& solver, Owner& owner, const OnProgress& on_progress = nullptr);

}  // namespace cutnode
