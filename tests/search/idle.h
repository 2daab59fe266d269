#pragma once

#include <chrono>
#include <ctime>
#include <thread>

namespace cutnode {

// Whether, within ten seconds, there comes a spell in which this process uses next to no processor.
inline bool FallsIdle() {
  constexpr std::clock_t kMillisecond = CLOCKS_PER_SEC / 1000;
  for (int spell = 0; spell < 200; ++spell) {
    const std::clock_t before = std::clock();
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    if (std::clock() - before < kMillisecond) return true;
  }
  return false;
}

}  // namespace cutnode
