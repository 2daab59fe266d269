#include "service/core/scheduler.h"

#include <array>
#include <atomic>
#include <memory>
#include <vector>

#include "fixtures.h"
#include "service/core/overload.h"

namespace cutnode::service {
namespace {

// Works until it is let go or stopped.
class Puppet final : public Task {
 public:
  using Task::Task;

  Next Run(const TimeSlice& slice) override {
    thread = std::this_thread::get_id();
    kind = slice.kind();
    ++slices;
    while (!let_go && !slice.stop().stopped() && slice.kind() != TimeSlice::kUrgent) {
      if (polite && slice.contested()) return Next::kAgain;
      if (park.exchange(false)) return Next::kParked;
      std::this_thread::yield();
    }
    stopped_by = slice.stop().reason();
    if (stopped_by == StopReason::kCancelled) return Next::kAgain;
    ended = true;
    return Next::kDone;
  }
  void Dismiss(absl::Status why) override {
    status = why;
    ended = true;
  }

  std::atomic<bool> let_go = false, polite = false, park = false, ended = false;
  std::atomic<int> slices = 0;
  // Read these once it has ended.
  absl::Status status;
  std::thread::id thread;
  TimeSlice::Kind kind = TimeSlice::kFull;
  StopReason stopped_by = StopReason::kRunning;
};

const Demand kBulk{.priority = Priority::kBulk};
const Demand kRestartable{.restartable = true};

class SchedulerTest : public testing::Test {
 protected:
  ~SchedulerTest() override { scheduler_->Drain(); }

  void Open(int slots, int queue) {
    scheduler_.emplace(
        Scheduler::Limits{.slots = slots, .queue = queue, .short_slice = milliseconds(2)});
  }

  // For a task that gets a slice at once, and would keep this thread.
  std::shared_ptr<Puppet> Start(Demand demand = {}) {
    auto task = std::make_shared<Puppet>(demand);
    callers_.emplace_back([this, task] { scheduler_->Submit(task); });
    EXPECT_TRUE(Eventually([&] { return task->slices > 0; }));
    return task;
  }

  std::shared_ptr<Puppet> Submit(Demand demand = {}, bool let_go = false) {
    auto task = std::make_shared<Puppet>(demand);
    task->let_go = let_go;
    scheduler_->Submit(task);
    return task;
  }

  static bool Ends(const std::shared_ptr<Puppet>& task) {
    return Eventually([&] { return task->ended.load(); });
  }
  bool Settles(int running, int waiting) {
    return Eventually([&] {
      const Scheduler::Load load = scheduler_->load();
      return load.running == running && load.waiting == waiting;
    });
  }

  std::optional<Scheduler> scheduler_;
  std::vector<std::jthread> callers_;
};

TEST_F(SchedulerTest, RunsATaskOnItsCallersThreadWhenASlotIsFree) {
  Open(1, 0);
  const auto task = Submit({}, /*let_go=*/true);
  ASSERT_TRUE(task->ended);
  EXPECT_EQ(task->thread, std::this_thread::get_id());
}

TEST_F(SchedulerTest, RefusesAtOnceWithPushbackWhenFull) {
  Open(1, 1);
  Start();
  const auto waiting = Submit();
  const auto refused = Submit();
  ASSERT_TRUE(refused->ended);
  EXPECT_THAT(refused->status, FailsWith("--max-queue 1"));
  EXPECT_GT(std::stoi(RetryPushback(refused->status).value_or("0")), 0);
  EXPECT_FALSE(waiting->ended);
}

TEST_F(SchedulerTest, InteractiveOvertakesAndEvictsBulk) {
  Open(1, 2);
  const auto first = Start();
  const auto older = Submit(kBulk);
  const auto newer = Submit(kBulk);
  const auto interactive = Submit();
  EXPECT_TRUE(absl::IsResourceExhausted(newer->status));
  first->let_go = true;
  ASSERT_TRUE(Eventually([&] { return interactive->slices > 0; }));
  EXPECT_EQ(older->slices, 0);
}

TEST_F(SchedulerTest, BulkLeavesSlotsForInteractive) {
  Open(4, 1);
  for (int i = 0; i < 3; ++i) Start(kBulk);
  EXPECT_EQ(Submit(kBulk)->slices, 0);
  EXPECT_TRUE(Submit({}, /*let_go=*/true)->ended);
}

TEST_F(SchedulerTest, AShortTaskPassesLongOnesAndALongOneWaitsAfterItsShortSlice) {
  Open(1, 2);
  const auto first = Start();
  const auto second = Submit(kRestartable);
  EXPECT_EQ(second->slices, 1);
  EXPECT_FALSE(second->ended);
  EXPECT_TRUE(Submit(kRestartable, /*let_go=*/true)->ended);
  first->let_go = second->let_go = true;
  ASSERT_TRUE(Ends(second));
  EXPECT_EQ(second->kind, TimeSlice::kFull);
}

TEST_F(SchedulerTest, ATaskInAShortSliceKeepsItsPlace) {
  scheduler_.emplace(
      Scheduler::Limits{.slots = 1, .queue = 2, .short_slice = std::chrono::hours(1)});
  const auto first = Start();
  const auto bulk = Submit(kBulk);
  const auto hopeful = Start(kRestartable);
  first->let_go = true;
  EXPECT_TRUE(Settles(1, 1));
  EXPECT_EQ(bulk->slices, 0);
  hopeful->let_go = true;
  EXPECT_TRUE(Eventually([&] { return bulk->slices > 0; }));
}

TEST_F(SchedulerTest, AWaitingTaskIsRunBeforeItsTimeIsUp) {
  Open(1, 1);
  Start();
  const auto task = Submit({.due = Clock::now() + milliseconds(10)});
  ASSERT_TRUE(Ends(task));
  EXPECT_EQ(task->kind, TimeSlice::kUrgent);
}

TEST_F(SchedulerTest, ShortSlicesDoNotHoldUpATaskWhoseTimeIsUp) {
  scheduler_.emplace(
      Scheduler::Limits{.slots = 1, .queue = 3, .short_slice = std::chrono::hours(1)});
  Start();
  Start(kRestartable);
  Submit(kRestartable);
  const auto task = Submit({.restartable = true, .due = Clock::now()});
  ASSERT_TRUE(Ends(task));
  EXPECT_EQ(task->kind, TimeSlice::kUrgent);
}

TEST_F(SchedulerTest, CancellingFreesAPlaceOrASlot) {
  Open(1, 1);
  const auto running = Start();
  const auto waiting = Submit();
  scheduler_->Cancel(waiting);
  EXPECT_TRUE(absl::IsCancelled(waiting->status));
  scheduler_->Cancel(running);
  EXPECT_TRUE(Settles(0, 0));
  EXPECT_EQ(waiting->slices, 0);
}

TEST_F(SchedulerTest, AParkedTaskHoldsNothingAndComesBack) {
  Open(1, 0);
  const auto task = Start();
  task->park = true;
  ASSERT_TRUE(Settles(0, 0));
  task->let_go = true;
  scheduler_->Resume(task);
  EXPECT_TRUE(Ends(task));
  EXPECT_EQ(task->slices, 2);
}

TEST_F(SchedulerTest, ATaskThatGivesWayIsNotEvicted) {
  Open(1, 1);
  const auto batch = Start(kBulk);
  batch->polite = true;
  const auto interactive = Submit();
  ASSERT_TRUE(Eventually([&] { return interactive->slices > 0; }));
  EXPECT_TRUE(absl::IsResourceExhausted(Submit()->status));
  EXPECT_FALSE(batch->ended);
}

TEST_F(SchedulerTest, OneCallerMayFillTheSlotsButGivesUpHalfToASecond) {
  Open(4, 8);
  std::array<std::shared_ptr<Puppet>, 4> first;
  std::array<std::shared_ptr<Puppet>, 4> second;
  for (auto& task : first) task = Start({.caller = "a"});
  for (auto& task : second) task = Submit({.caller = "b"});
  ASSERT_TRUE(Eventually([&] { return second[0]->slices > 0 && second[1]->slices > 0; }));
  EXPECT_TRUE(Settles(4, 4));
  EXPECT_EQ(second[2]->slices + second[3]->slices, 0);
  for (const auto& task : second) task->let_go = true;
  ASSERT_TRUE(Eventually([&] { return first[2]->slices == 2 && first[3]->slices == 2; }));
  EXPECT_EQ(first[0]->slices + first[1]->slices, 2);
}

TEST_F(SchedulerTest, AFullQueueIsSharedEvenly) {
  Open(1, 4);
  Start({.caller = "a"});
  std::array<std::shared_ptr<Puppet>, 4> first;
  for (auto& task : first) task = Submit({.caller = "a"});
  EXPECT_FALSE(Submit({.priority = Priority::kBulk, .caller = "b"})->ended);
  EXPECT_FALSE(Submit({.priority = Priority::kBulk, .caller = "b"})->ended);
  EXPECT_TRUE(absl::IsResourceExhausted(first[3]->status));
  EXPECT_TRUE(absl::IsResourceExhausted(first[2]->status));
  EXPECT_TRUE(Submit({.priority = Priority::kBulk, .caller = "b"})->ended);
  EXPECT_TRUE(Submit({.caller = "a"})->ended);
  EXPECT_FALSE(first[1]->ended);
}

TEST_F(SchedulerTest, WithNoQueueANewCallerStillGetsItsShare) {
  Open(2, 0);
  Start({.caller = "a"});
  const auto newer = Start({.caller = "a"});
  const auto other = Submit({.caller = "b"}, /*let_go=*/true);
  ASSERT_TRUE(Ends(other));
  EXPECT_TRUE(other->status.ok());
  EXPECT_TRUE(Eventually([&] { return newer->slices == 2; }));
}

TEST_F(SchedulerTest, CallersTakeTurnsAtOneSlot) {
  Open(1, 4);
  const auto holder = Start({.caller = "a"});
  const auto older = Submit({.caller = "a"});
  const auto other = Submit({.caller = "b"});
  holder->let_go = true;
  ASSERT_TRUE(Eventually([&] { return other->slices > 0; }));
  EXPECT_EQ(older->slices, 0);
}

TEST_F(SchedulerTest, OneCallersShortSlicesDoNotHoldUpAnothers) {
  scheduler_.emplace(
      Scheduler::Limits{.slots = 1, .queue = 4, .short_slice = std::chrono::hours(1)});
  Start({.caller = "a"});
  Start({.restartable = true, .caller = "a"});
  EXPECT_EQ(Submit({.restartable = true, .caller = "a"})->slices, 0);
  EXPECT_TRUE(Submit({.restartable = true, .caller = "b"}, /*let_go=*/true)->ended);
}

TEST_F(SchedulerTest, DrainingStopsTheRunningAndDismissesTheRest) {
  Open(1, 1);
  const auto running = Start();
  const auto waiting = Submit();
  scheduler_->Drain();
  EXPECT_TRUE(absl::IsUnavailable(waiting->status));
  EXPECT_TRUE(absl::IsUnavailable(Submit()->status));
  ASSERT_TRUE(Ends(running));
  EXPECT_EQ(running->stopped_by, StopReason::kShutdown);
}

}  // namespace
}  // namespace cutnode::service
