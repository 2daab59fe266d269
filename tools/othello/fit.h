// Least squares for the weights of one phase.
#pragma once

#include <cstdint>
#include <vector>

#include "games/othello/eval/evaluation.h"
#include "tools/othello/self_play.h"

namespace cutnode::othello {

struct Sample {
  Board board;
  int label;  // In 1/kDisc.
};

// Stochastic gradient descent in whole numbers, so that every machine gets the same weights.
class Fit {
 public:
  // Moves the weights towards `samples`. It stops early, so that a rare pattern keeps most of the
  // weight that it had: a phase that starts from the one after it needs fewer games.
  void Learn(std::vector<Sample>& samples, Random& random);
  PhaseWeights Rounded() const;

 private:
  std::vector<int32_t> weights_ = std::vector<int32_t>(kPhaseWeights);
};

}  // namespace cutnode::othello
