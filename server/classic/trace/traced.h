// Runs any algorithm under a recorder, at no cost to the searches that have none.
//
// The MTD drivers and minimax are the usual code, on a game that passes each call to a walk and
// tells the recorder of each visit. That game has the rules, the order of moves, the static bounds
// and the evaluation of the real one, but none of its shortcuts.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "classic/walk.h"
#include "search/algorithm.h"
#include "search/parallel/node_type.h"
#include "search/table/table.h"

namespace cutnode::classic {

// `walk` must have a recorder, and outlive the result. These search on one thread.
std::unique_ptr<Algorithm> WatchedMinimax(Walk& walk, std::optional<int> depth_limit);
std::unique_ptr<Algorithm> WatchedMtd(Walk& walk, Driver driver, const SearchOptions& options,
                                      Table::View cold_table, SplitRule split_rule);

// Records what `inner` does on `walk` to narrow a bracket, and not the search for its line.
class Traced final : public Algorithm {
 public:
  // `relief`, if any, is a quicker form of `inner`, and does all that the trace does not show. The
  // arguments must outlive this.
  Traced(Algorithm& inner, Walk& walk, Algorithm* relief)
      : inner_(inner), walk_(walk), relief_(relief) {}

  bool resumes() const override { return inner_.resumes(); }
  void Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) override;
  std::vector<Move> Line(Worker& worker, const Bracket& bracket) override;

 private:
  Algorithm& inner_;
  Walk& walk_;
  Algorithm* relief_;
  bool relieved_ = false;  // In the last Narrow.
};

}  // namespace cutnode::classic
