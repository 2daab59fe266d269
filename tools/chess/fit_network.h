#pragma once

#include <cstdint>
#include <span>

#include "sample.h"

namespace cutnode::chess {

// Trains a new network on what the terms miss with these `weights`.
Network FitNetwork(std::span<const Sample> samples, const Weights& weights, uint64_t seed);

}  // namespace cutnode::chess
