// Fits the weights of the evaluation's terms.
#pragma once

#include <span>
#include <string>

#include "sample.h"

namespace cutnode::chess {

// One damped Gauss-Newton step. Of very many samples, it takes an even choice.
Weights ImproveTerms(std::span<const Sample> samples, const Model& model);

// The source of weights.cc.
std::string WriteWeights(const Weights& weights);

}  // namespace cutnode::chess
