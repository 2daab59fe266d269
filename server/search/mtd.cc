#include "search/mtd.h"

#include <cassert>
#include <chrono>
#include <limits>

#include "absl/cleanup/cleanup.h"
#include "common/mutex.h"

namespace cutnode {
namespace {

// Tests of one bracket that run at once. Each is cancelled when the others have answered it.
class ConcurrentTests {
 public:
  ConcurrentTests(const Bracket& bracket, const std::vector<Value>& gammas)
      : gammas_(gammas), known_(bracket), running_(gammas.size()) {}

  // Null when the test leaves. Returns whether its answer is still wanted.
  bool SetScope(size_t index, CancelScope* scope) {
    const MutexLock lock(mutex_);
    running_[index] = scope;
    return !Answered(index);
  }

  void Learn(size_t index, Value answer) {
    const MutexLock lock(mutex_);
    known_.bounds.Learn(gammas_[index], known_.bounds.Clamp(answer));
    for (size_t other = 0; other < gammas_.size(); ++other) {
      if (running_[other] != nullptr && Answered(other)) running_[other]->Cancel();
    }
  }

 private:
  bool Answered(size_t index) const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_) {
    return known_.settled() || known_.bounds.Decides(gammas_[index]);
  }

  const std::vector<Value>& gammas_;
  Mutex mutex_;
  Bracket known_ ABSL_GUARDED_BY(mutex_);
  std::vector<CancelScope*> running_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace

void MtdLoop::Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) {
  GammaSchedule fresh(driver_);
  const bool exact = bracket.depth == kToTheEnd && bracket.pass == 0;
  Drive(worker, bracket, exact ? exact_schedule_ : fresh, on_probe);
}

void MtdLoop::Drive(Worker& worker, Bracket& bracket, GammaSchedule& schedule,
                    OnProbe on_probe) const {
  const auto learn = [&](const std::optional<Probed>& probed) {
    if (!probed) return;
    const ProbeRecord& record = probed->record;
    const Value value = bracket.bounds.Clamp(record.value);
    // The best move comes from a probe that failed high. A fail-low has none.
    if (record.value >= record.gamma && value > bracket.bounds.lower) {
      bracket.first = bracket.move = probed->move;
    }
    bracket.bounds.Learn(record.gamma, value);
    assert(bracket.bounds.lower <= bracket.bounds.upper);
    schedule.Learn(record.gamma, value);
    if (schedule.CloseEnough(bracket)) bracket.bounds.upper = bracket.bounds.lower;
    on_probe(record);
  };

  while (!bracket.settled() && !worker.cancelled()) {
    const std::vector<Value> gammas = schedule.Next(bracket, parallel_probes_);
    if (parallel_probes_ > 1) {
      for (const auto& probed : ProbeSeveral(worker, bracket, gammas)) learn(probed);
    } else {
      learn(ProbeOne(worker, bracket, gammas.front()));
    }
  }
}

std::optional<MtdLoop::Probed> MtdLoop::ProbeOne(Worker& worker, const Bracket& bracket,
                                                 Value gamma) const {
  const Clock::time_point start = Clock::now();
  const uint64_t nodes = worker.counters().nodes;
  const bool expect_high = gamma <= bracket.bounds.Clamp(bracket.guess);
  const Test test{.gamma = gamma,
                  .depth = bracket.depth,
                  .type = expect_high ? NodeType::kCut : NodeType::kAll,
                  .pass = static_cast<uint8_t>(bracket.pass)};
  const RootAnswer answer = TestRoot(worker, test, bracket.first);
  if (answer.value == kStopped) return std::nullopt;
  return Probed{{.gamma = gamma,
                 .value = answer.value,
                 .nodes = worker.counters().nodes - nodes,
                 .seconds = std::chrono::duration<double>(Clock::now() - start).count(),
                 .depth = std::max(bracket.depth, 0)},
                answer.move};
}

// The probes are brothers at a split point above the root, which none of them cuts off.
std::vector<std::optional<MtdLoop::Probed>> MtdLoop::ProbeSeveral(
    Worker& worker, const Bracket& bracket, const std::vector<Value>& gammas) const {
  ConcurrentTests tests(bracket, gammas);
  std::vector<std::optional<Probed>> finished(gammas.size());
  const auto probe = [&](Worker* prober, size_t index) -> Value {
    CancelScope scope(&prober->scope());
    const absl::Cleanup leave = [&] { tests.SetScope(index, nullptr); };
    if (!tests.SetScope(index, &scope)) return 0;
    prober->Within(scope, [&] { finished[index] = ProbeOne(*prober, bracket, gammas[index]); });
    if (finished[index]) {
      tests.Learn(index, finished[index]->record.value);
      return 0;
    }
    prober->counters().stopped_nodes = prober->counters().nodes;
    return tests.SetScope(index, nullptr) ? kStopped : 0;
  };
  worker.Share({0, gammas.size(), kInfinity, std::numeric_limits<uint64_t>::max()}, probe);
  return finished;
}

}  // namespace cutnode
