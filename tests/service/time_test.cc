#include <atomic>

#include "fixtures.h"
#include "service/core/time_limits.h"
#include "service/core/timer.h"

namespace cutnode::service {
namespace {

TEST(TimeLimits, TheEarliestClockWins) {
  const Clock::time_point arrival = Clock::now();
  const Clock::time_point start = arrival + milliseconds(40);
  TimeLimits limits{.arrival = arrival};
  EXPECT_EQ(limits.StopAt(arrival, start), std::nullopt);
  limits.max_time = milliseconds(500);
  EXPECT_EQ(limits.StopAt(arrival, start), arrival + milliseconds(540));
  EXPECT_EQ(limits.Due(arrival), std::nullopt);
  limits.time_limit = milliseconds(200);
  EXPECT_EQ(limits.StopAt(arrival, start), arrival + milliseconds(200));
  limits.deadline = arrival + milliseconds(100);
  EXPECT_EQ(limits.StopAt(arrival, start), arrival + milliseconds(65));
}

TEST(TimeLimits, TravelTakesAtMostHalf) {
  const Clock::time_point now = Clock::now();
  EXPECT_EQ(TimeLimits({now, now + milliseconds(4)}).Due(now), now + milliseconds(2));
}

TEST(TimeLimits, AnAnswerIsInTimeHoweverTheClientRoundedItsDeadline) {
  const Clock::time_point now = Clock::now();
  for (milliseconds wanted(20); wanted < std::chrono::hours(100); wanted += wanted / 7) {
    const Clock::duration sent = Clock::duration(wanted) / 10'000 * 101 * 103;
    const Clock::duration used = *TimeLimits({now, now + sent}).AnswerBy() - now;
    EXPECT_LE(used, wanted - std::min<Clock::duration>(wanted / 20, milliseconds(200)));
    EXPECT_GE(used, wanted * 9 / 10 - milliseconds(25));
  }
}

TEST(Timer, AnEarlierAlarmOvertakesAndACancelledOneNeverRings) {
  std::atomic<int> rung = 0;
  Timer timer;
  timer.At(Clock::now() + std::chrono::hours(1), [&] { rung += 100; });
  timer.At(Clock::now(), [&] {
    timer.Cancel(timer.At(Clock::now(), [&] { rung += 10; }));
    timer.At(Clock::now() + milliseconds(2), [&] { rung += 1; });
  });
  ASSERT_TRUE(Eventually([&] { return rung > 0; }));
  timer.At(Clock::now(), [&] { rung += 1; });
  EXPECT_TRUE(Eventually([&] { return rung == 2; }));
}

}  // namespace
}  // namespace cutnode::service
