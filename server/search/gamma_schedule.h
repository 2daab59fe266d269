#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "search/algorithm.h"
#include "search/options.h"

namespace cutnode {

// Chooses the test values for one bracket: all that sets the MTD drivers apart.
class GammaSchedule {
 public:
  // `scouts` are test values so cheap that mtdf tries them before its guess.
  explicit GammaSchedule(Driver driver, std::vector<Value> scouts = {})
      : driver_(driver), scouts_(std::move(scouts)) {}

  // A test value whose answer narrows `bracket`, which must not be settled.
  Value Next(const Bracket& bracket) const;
  // Up to `count` distinct such values: Next, then its neighbours.
  std::vector<Value> NextSeveral(const Bracket& bracket, int count) const;
  void Learn(Value gamma, Value answer);
  // Whether an estimate is known so nearly that its lower bound may stand for it.
  bool CloseEnough(const Bracket& bracket) const;

 private:
  Value Mtdf(Bounds useful, const Bracket& bracket) const;
  Value Selective(Bounds known, Value guess) const;

  Driver driver_;
  std::vector<Value> scouts_;
  int highs_ = 0;  // Probes that failed high, scouts apart.
  int lows_ = 0;
  bool last_failed_high_ = false;
};

}  // namespace cutnode
