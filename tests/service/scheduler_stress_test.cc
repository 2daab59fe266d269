#include <array>
#include <atomic>
#include <memory>
#include <random>
#include <vector>

#include "fixtures.h"
#include "service/core/scheduler.h"

namespace cutnode::service {
namespace {

constexpr Scheduler::Limits kStressLimits{
    .slots = 4, .queue = 6, .without_slot = 2, .short_slice = std::chrono::microseconds(50)};

// The slices under way, by kind.
using Occupancy = std::array<std::atomic<int>, 3>;

// Its plain fields let ThreadSanitizer see two calls that overlap.
class RandomTask final : public Task {
 public:
  RandomTask(Demand demand, Occupancy& occupancy, uint32_t seed)
      : Task(demand), occupancy_(occupancy), random_(seed) {}

  Next Run(const TimeSlice& slice) override {
    const bool in_slot = slice.kind() == TimeSlice::kFull;
    std::atomic<int>& others = occupancy_[static_cast<size_t>(slice.kind())];
    EXPECT_LE(++others, in_slot ? kStressLimits.slots : 2 * kStressLimits.without_slot);
    std::this_thread::sleep_for(std::chrono::microseconds(random_() % 100));
    --others;
    const auto next = static_cast<Next>(random_() % (in_slot ? 3 : 2));
    wants_resuming = next == Next::kParked;
    if (next == Next::kDone) ++endings;
    return next;
  }
  void Dismiss(absl::Status /*why*/) override {
    random_();
    ++endings;
  }

  std::atomic<int> endings = 0;
  std::atomic<bool> wants_resuming = false;

 private:
  Occupancy& occupancy_;
  std::minstd_rand random_;
};

using RandomTasks = std::vector<std::shared_ptr<RandomTask>>;

RandomTasks MakeTasks(Occupancy& occupancy, std::mt19937& random) {
  RandomTasks tasks;
  for (int i = 0; i < 400; ++i) {
    Demand demand{static_cast<Priority>(random() % 2), random() % 2 == 0};
    demand.caller = std::to_string(random() % 7 / 3);
    if (random() % 3 == 0) demand.due = Clock::now() + milliseconds(random() % 10);
    tasks.push_back(std::make_shared<RandomTask>(demand, occupancy, random()));
  }
  return tasks;
}

TEST(SchedulerStress, EveryTaskEndsOnceAndTheLimitsHold) {
  for (int seed = 0; seed < 10; ++seed) {
    std::mt19937 random(seed);
    Occupancy occupancy{};
    const RandomTasks tasks = MakeTasks(occupancy, random);
    {
      Scheduler scheduler(kStressLimits);
      std::atomic<size_t> next = 0;
      std::vector<std::jthread> callers(8);
      for (std::jthread& caller : callers) {
        caller = std::jthread([&] {
          for (size_t i = next++; i < tasks.size(); i = next++) {
            scheduler.Submit(tasks[i]);
            std::this_thread::sleep_for(std::chrono::microseconds(200));
          }
        });
      }
      EXPECT_TRUE(Eventually([&] {
        if (next < tasks.size()) scheduler.Cancel(tasks[next * 7 / 8]);
        if (seed % 2 == 1 && next > tasks.size() / 2) scheduler.Drain();
        for (const auto& task : tasks) {
          if (task->wants_resuming.exchange(false)) scheduler.Resume(task);
        }
        return std::ranges::all_of(tasks, [](const auto& task) { return task->endings > 0; });
      }));
    }
    for (const auto& task : tasks) ASSERT_EQ(task->endings, 1) << "seed " << seed;
  }
}

}  // namespace
}  // namespace cutnode::service
