#include "client/load/run.h"

#include <sys/prctl.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <deque>
#include <future>
#include <system_error>

#include "client/load/sender.h"

namespace cutnode::client {
namespace {

using Clock = Sender::Clock;
using Seconds = std::chrono::duration<double>;

constexpr std::chrono::milliseconds kProgressInterval(200);

struct Timetable {
  Clock::time_point start;
  Clock::time_point measured_from;
  Clock::time_point end;  // No call is due from here on.
};

// The callers of one workload. Each is a thread that takes the next call's number, and in an open
// loop sleeps until that call is due. If all are busy the call goes late, and the wait is counted.
class Callers {
 public:
  Callers(const Workload& workload, const Endpoint& endpoint, uint64_t seed)
      : workload_(workload), sender_(workload, endpoint, seed) {}

  void Work(const Timetable& times, const std::stop_token& abandon) {
    prctl(PR_SET_TIMERSLACK, 1);  // Waking 50 us late would count as latency.
    while (!abandon.stop_requested()) {
      const uint64_t number = next_number_++;
      const Clock::time_point due = workload_.rate ? Due(times, number) : Clock::now();
      const bool measured = due >= times.measured_from;
      if (due >= times.end || (measured && measured_calls_++ >= max_calls())) return;
      if (workload_.rate && !SleepUntil(due, abandon)) return;
      sender_.Send(number, due, measured, abandon);
      last_end_ = Clock::now();
    }
  }

  // When all callers have returned, at the time `now`.
  Measurement Conclude(const Timetable& times, Clock::time_point now) const {
    Measurement measurement = sender_.measurement();
    const bool exhausted = measurement.calls() == max_calls();
    const Clock::time_point until = std::min(times.end, now);
    const Clock::time_point end = exhausted ? last_end_.load() : std::max(last_end_.load(), until);
    measurement.seconds = std::max(0.0, Seconds(end - times.measured_from).count());
    if (workload_.rate && until > times.measured_from) {
      const uint64_t due = DueBefore(times, until) - DueBefore(times, times.measured_from);
      measurement.unfinished +=
          std::max(std::min(due, max_calls()), measurement.calls()) - measurement.calls();
    }
    return measurement;
  }

  int count() const { return workload_.concurrency; }
  Sender& sender() { return sender_; }

 private:
  uint64_t max_calls() const { return workload_.max_calls.value_or(UINT64_MAX); }

  Clock::time_point Due(const Timetable& times, uint64_t number) const {
    const Seconds offset(static_cast<double>(number) / *workload_.rate);
    return times.start + std::chrono::round<Clock::duration>(offset);
  }

  uint64_t DueBefore(const Timetable& times, Clock::time_point time) const {
    const auto near = static_cast<uint64_t>(Seconds(time - times.start).count() * *workload_.rate);
    return Due(times, near) < time ? near + 1 : near;
  }

  const Workload& workload_;
  Sender sender_;
  std::atomic<uint64_t> next_number_ = 0;
  std::atomic<uint64_t> measured_calls_ = 0;
  std::atomic<Clock::time_point> last_end_;
};

Timetable StartingNow(const LoadPlan& plan) {
  Timetable times{.start = Clock::now()};
  times.measured_from = times.start + plan.warmup;
  times.end = times.measured_from + plan.duration.value_or(std::chrono::years(10));
  return times;
}

// Returns the timetable that was followed, once every caller has returned.
absl::StatusOr<Timetable> Drive(const LoadPlan& plan, std::deque<Callers>& groups,
                                const std::stop_token& stop, const std::function<void()>& tick) {
  std::stop_source abandon;
  const std::stop_callback forward(stop, [&] { abandon.request_stop(); });
  // The clock starts when all threads exist.
  std::promise<Timetable> starter;
  const std::shared_future<Timetable> timetable = starter.get_future();
  std::vector<std::future<void>> callers;
  absl::Status status;
  try {
    for (Callers& group : groups) {
      for (int i = 0; i < group.count(); ++i) {
        callers.push_back(std::async(std::launch::async, [&group, &abandon, timetable] {
          group.Work(timetable.get(), abandon.get_token());
        }));
      }
    }
  } catch (const std::system_error&) {
    status = absl::InvalidArgumentError("cannot start so many threads; lower --concurrency");
    abandon.request_stop();
  }
  const Timetable times = StartingNow(plan);
  starter.set_value(times);

  for (const std::future<void>& caller : callers) {
    while (caller.wait_for(kProgressInterval) == std::future_status::timeout) {
      if (Clock::now() >= times.end + plan.drain) abandon.request_stop();
      tick();
    }
  }
  if (!status.ok()) return status;
  return times;
}

}  // namespace

absl::StatusOr<std::vector<Measurement>> RunLoad(const LoadPlan& plan, const Endpoint& endpoint,
                                                 const std::stop_token& stop,
                                                 const std::function<void(uint64_t)>& on_progress) {
  std::deque<Callers> groups;
  for (const Workload& workload : plan.workloads) {
    groups.emplace_back(workload, endpoint, SeedOf(plan, groups.size()));
    if (absl::Status status = groups.back().sender().Connect(stop); !status.ok()) return status;
  }
  const absl::StatusOr<Timetable> times = Drive(plan, groups, stop, [&] {
    uint64_t calls = 0;
    for (Callers& group : groups) calls += group.sender().calls();
    on_progress(calls);
  });
  if (!times.ok()) return times.status();

  // An open loop's last call may end before its time is up.
  const Clock::time_point now = stop.stop_requested() ? Clock::now() : Clock::time_point::max();
  std::vector<Measurement> measurements;
  for (Callers& group : groups) {
    group.sender().VerifyMoves(stop);
    measurements.push_back(group.Conclude(*times, now));
  }
  return measurements;
}

}  // namespace cutnode::client
