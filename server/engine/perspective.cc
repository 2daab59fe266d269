#include "engine/perspective.h"

namespace cutnode {
namespace {

// "value >= gamma" fails for one side exactly when "value >= 1 - gamma" holds for the other.
Value OpponentsGamma(Value gamma) { return 1 - gamma; }

}  // namespace

void ChangeSides(Job& job) {
  job.max_is_opponent = !job.max_is_opponent;
  SearchOptions& options = job.options;
  if (options.guess) options.guess = OpponentsGamma(*options.guess);
  options.window = {-options.window.high, -options.window.low};
  if (std::optional<Step>& step = options.step) {
    step = Step{-step->guess, step->first, -step->high, -step->low};
  }
  std::optional<Driver>& driver = job.algorithm.driver;
  if (driver == Driver::kMtSss) {
    driver = Driver::kMtDual;
  } else if (driver == Driver::kMtDual) {
    driver = Driver::kMtSss;
  }
}

void ChangeSides(Findings<Move>& findings) {
  findings.bounds = -findings.bounds;
  findings.value = -findings.value;
  findings.estimate = 0 - findings.estimate;  // Never -0.
  for (ProbeRecord& probe : findings.probes) {
    probe.gamma = OpponentsGamma(probe.gamma);
    probe.value = -probe.value;
  }
}

}  // namespace cutnode
