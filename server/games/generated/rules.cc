#include "games/generated/rules.h"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace cutnode::generated {

void Burn(uint32_t microseconds) {
  using Clock = std::chrono::steady_clock;
  // A longer gap between two readings is time off the processor. To count it would let more
  // threads than cores show a speed-up. The thread's own CPU clock costs a system call a reading.
  constexpr Clock::duration kLongestGap = std::chrono::microseconds(10);
  Clock::duration left = std::chrono::microseconds(microseconds);
  for (Clock::time_point last = Clock::now(); left > Clock::duration::zero();) {
    const Clock::time_point now = Clock::now();
    left -= std::min(now - last, kLongestGap);
    last = now;
  }
}

GeneratedRules::GeneratedRules(const Parameters& parameters)
    : parameters_(parameters),
      // Scaling by a power of two is exact, so every machine gets the same odds.
      first_best_odds_(static_cast<uint64_t>(std::floor(parameters.first_best * kCertain))) {}

GeneratedRules::State GeneratedRules::Root() const {
  State root{.id = NodeId::Root(parameters_.seed),
             .value = parameters_.value,
             .height = static_cast<uint16_t>(parameters_.depth)};
  if (parameters_.model == Model::kIndependent && root.height == 0) {
    root.value = static_cast<int32_t>(root.id.RandomAroundZero(Purpose::kValue, parameters_.range));
  }
  return root;
}

}  // namespace cutnode::generated
