#pragma once

#include <utility>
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
  virtual ~GammaSchedule() = default;

  // Up to `count` distinct test values whose answers narrow `bracket`, which must not be settled:
  // the driver's choice, and then its neighbours.
  std::vector<Value> Next(const Bracket& bracket, int count) const;
  void Learn(Value gamma, Value answer);
  // Whether the bracket is so narrow that its lower bound may stand for the value.
  virtual bool CloseEnough(const Bracket& /*bracket*/) const { return false; }

 protected:
  // `useful` holds the test values that would tell something new. The choice is clamped to them.
  virtual Value Choose(const Bracket& bracket, Bounds useful) const;
  // How far to step past a bound after `streak` probes have failed the same way.
  static Value Stride(int streak);

  int highs() const { return highs_; }
  int lows() const { return lows_; }
  bool last_failed_high() const { return last_failed_high_; }

 private:
  Value Mtdf(const Bracket& bracket, Bounds useful) const;

  Driver driver_;
  std::vector<Value> scouts_;
  int highs_ = 0;  // Probes that failed high, scouts apart.
  int lows_ = 0;
  bool last_failed_high_ = false;
};

}  // namespace cutnode
