#include "tests/search/lab.h"

#include <algorithm>

#include "tests/search/oracle.h"
#include "tests/search/run_job.h"

namespace cutnode {

Findings<Move> Lab::Search(const ToyTree& tree, const Trial& trial, const StopSignal& stop) {
  const auto algorithm = *std::ranges::find(kAlgorithms, trial.algorithm, &AlgorithmInfo::name);
  return RunJob(tree, tree.root(), {*table_, pool_, algorithm, trial.options, stop});
}

testing::AssertionResult IsRight(ToyTree& tree, const Trial& trial, const Findings<Move>& found) {
  tree.on_visit = nullptr;
  testing::AssertionResult verdict = Oracle(tree).Accepts(tree.root(), trial.options, found);
  if (!verdict) verdict << "; " << Describe(trial);
  return verdict;
}

Value TrueValue(const ToyTree& tree) { return Oracle(tree).ValueOf(tree.root()); }

}  // namespace cutnode
