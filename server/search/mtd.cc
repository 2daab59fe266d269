#include "search/mtd.h"

#include <chrono>
#include <deque>
#include <limits>
#include <mutex>

namespace cutnode {

void MtdLoop::Narrow(Worker& worker, Bracket& bracket, OnProbe on_probe) {
  GammaSchedule fresh_schedule(driver_);
  const bool exact = bracket.depth == kToTheEnd && bracket.rehearsal == 0;
  GammaSchedule& schedule = exact ? exact_schedule_ : fresh_schedule;
  const auto learn = [&](const Probed& probed) {
    const ProbeRecord& record = probed.record;
    const Value value = bracket.bounds.Clamp(record.value);
    if (record.value >= record.gamma && value > bracket.bounds.lower) {
      bracket.first = bracket.move = probed.move;
    }
    bracket.bounds.Learn(record.gamma, value);
    schedule.Learn(record.gamma, value);
    if (schedule.CloseEnough(bracket)) bracket.bounds.upper = bracket.bounds.lower;
    on_probe(record);
  };

  while (!bracket.settled() && !worker.scope().stopped()) {
    if (parallel_probes_ > 1) {
      const std::vector<Value> gammas = schedule.NextSeveral(bracket, parallel_probes_);
      for (const Probed& probed : ProbeSeveral(worker, bracket, gammas)) learn(probed);
    } else if (const auto probed = ProbeOne(worker, bracket, schedule.Next(bracket))) {
      learn(*probed);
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
                  .rehearsal = static_cast<uint8_t>(bracket.rehearsal)};
  const RootAnswer answer = TestRoot(worker, test, bracket.first);
  if (answer.value == kStopped) return std::nullopt;
  return Probed{{.gamma = gamma,
                 .value = answer.value,
                 .nodes = worker.counters().nodes - nodes,
                 .seconds = std::chrono::duration<double>(Clock::now() - start).count(),
                 .depth = std::max(bracket.depth, 0)},
                answer.move};
}

// The probes are brothers at a split point above the root. Each has a scope of its own, which is
// stopped as soon as the others have answered its question.
std::vector<MtdLoop::Probed> MtdLoop::ProbeSeveral(Worker& worker, const Bracket& bracket,
                                                   const std::vector<Value>& gammas) const {
  std::mutex mutex;  // Guards the next three.
  std::vector<Probed> finished;
  std::vector<Scope*> running(gammas.size());
  Bracket known = bracket;
  const auto answered = [&](size_t index) {
    return known.settled() || known.bounds.Decides(gammas[index]);
  };

  const auto probe = [&](Worker* prober, size_t index) -> Value {
    Scope scope(&prober->scope());
    std::unique_lock lock(mutex);
    if (answered(index)) return 0;
    running[index] = &scope;
    lock.unlock();
    const std::optional<Probed> probed =
        prober->Within(scope, [&] { return ProbeOne(*prober, bracket, gammas[index]); });
    lock.lock();
    running[index] = nullptr;
    if (!probed) {
      prober->counters().stopped_nodes = prober->counters().nodes;
      return answered(index) ? 0 : kStopped;
    }
    finished.push_back(*probed);
    known.bounds.Learn(gammas[index], known.bounds.Clamp(probed->record.value));
    for (size_t other = 0; other < gammas.size(); ++other) {
      if (running[other] != nullptr && answered(other)) running[other]->Stop();
    }
    return 0;
  };
  worker.Share({0, gammas.size(), kInfinity, std::numeric_limits<uint64_t>::max()}, probe);
  return finished;
}

}  // namespace cutnode
