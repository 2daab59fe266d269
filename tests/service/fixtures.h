#pragma once

#include <gmock/gmock.h>

#include <chrono>
#include <thread>

#include "search/options.h"

namespace cutnode::service {

using std::chrono::milliseconds;

// Whether `condition` comes true within a generous time.
bool Eventually(auto condition) {
  const Clock::time_point give_up = Clock::now() + std::chrono::seconds(20);
  while (!condition()) {
    if (Clock::now() > give_up) return false;
    std::this_thread::sleep_for(std::chrono::microseconds(100));
  }
  return true;
}

MATCHER_P(FailsWith, words, "") {
  return !arg.ok() && arg.ToString().find(words) != std::string::npos;
}

}  // namespace cutnode::service
