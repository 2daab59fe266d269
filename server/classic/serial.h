#pragma once

#include <vector>

#include "classic/methods.h"
#include "classic/tree_memory.h"
#include "classic/walk.h"
#include "search/algorithm.h"

namespace cutnode::classic {

// One of the papers' algorithms, as the solver drives it.
class Serial final : public Algorithm {
 public:
  // `walk` and `budget` must outlive this.
  Serial(Method method, Walk& walk, TreeBudget& budget)
      : method_(method), walk_(walk), budget_(budget) {}

  bool resumes() const override { return false; }
  void Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) override;
  std::vector<Move> Line(Worker& worker, const Bracket& bracket) override;

 private:
  Move BestMove(Worker& worker, Node node, Value value) const;

  Method method_;
  Walk& walk_;
  TreeBudget& budget_;
  std::vector<Move> line_;  // As much as the last Narrow saw.
};

}  // namespace cutnode::classic
