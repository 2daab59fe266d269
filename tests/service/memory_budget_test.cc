#include "service/core/memory_budget.h"

#include <array>
#include <atomic>
#include <future>
#include <vector>

#include "fixtures.h"
#include "service/core/overload.h"

namespace cutnode::service {
namespace {

TEST(MemoryBudget, LeasesThreeQuartersAndSaysWhetherToRetry) {
  MemoryBudget budget(4000, [] { return 0; });
  absl::StatusOr<MemoryBudget::Lease> first = budget.Reserve(2000);
  ASSERT_TRUE(first.ok());
  EXPECT_NE(RetryPushback(budget.Reserve(1001).status()).value_or("-1"), "-1");
  EXPECT_EQ(RetryPushback(budget.Reserve(3001).status()), "-1");
  EXPECT_THAT(budget.Reserve(3001).status(), FailsWith("--request-memory"));
  first->reset();
  EXPECT_TRUE(budget.Reserve(3000).ok());
  EXPECT_EQ(budget.reserved(), 0);
}

TEST(MemoryBudget, ARequestIsNotToldToWaitForItself) {
  MemoryBudget budget(4000, [] { return 0; });
  const auto own = budget.Reserve(2000);
  EXPECT_EQ(RetryPushback(budget.Reserve(1001, /*held=*/2000).status()), "-1");
  EXPECT_TRUE(budget.Reserve(1000, /*held=*/2000).ok());
}

// Why the newest of some uploads is cut off, if the process grows from `start` by 100 at each look.
absl::Status CutOffAmong(int uploads, uint64_t start) {
  std::atomic<uint64_t> resident = 0;
  std::promise<absl::Status> why;
  std::future<absl::Status> outcome = why.get_future();
  MemoryBudget budget(4096, [&] { return resident += 100; });
  resident = start;
  std::vector<MemoryBudget::Lease> leases;
  for (int i = 1; i < uploads; ++i)
    leases.push_back(budget.WatchUpload([](const absl::Status&) {}));
  leases.push_back(budget.WatchUpload([&](const absl::Status& status) { why.set_value(status); }));
  return outcome.get();
}

TEST(MemoryBudget, OnlyAnUploadThatOutgrowsItsShareAloneIsNotToBeRetried) {
  const absl::Status alone = CutOffAmong(1, 0);
  EXPECT_EQ(RetryPushback(alone), "-1");
  EXPECT_THAT(alone, FailsWith("limited to 1KiB, a quarter of the --request-memory"));
  for (const absl::Status& unlucky : {CutOffAmong(2, 0), CutOffAmong(1, 1000)}) {
    EXPECT_NE(RetryPushback(unlucky).value_or("-1"), "-1");
  }
}

TEST(MemoryBudget, CutsOffUploadsOnlyWhenOvergrownAndTheOldestLast) {
  std::atomic<uint64_t> resident = 500;
  std::atomic<int> looks = 0;
  std::array<std::atomic<bool>, 3> cut{};
  MemoryBudget budget(4000, [&] { return ++looks, resident.load(); });
  const auto patrols_pass = [&] {
    const int enough = looks + 6;
    return Eventually([&] { return looks >= enough; });
  };
  const auto admitted = budget.Reserve(2000);
  std::array<MemoryBudget::Lease, 3> uploads;
  for (size_t i = 0; i < uploads.size(); ++i) {
    uploads[i] = budget.WatchUpload([&, i](const absl::Status&) {
      resident -= 400;
      cut[i] = true;
    });
  }
  resident = 3500;
  ASSERT_TRUE(patrols_pass());
  EXPECT_FALSE(cut[0] || cut[1] || cut[2]);

  resident = 4200;
  ASSERT_TRUE(Eventually([&] { return cut[1] && cut[2]; }));
  ASSERT_TRUE(patrols_pass());
  EXPECT_FALSE(cut[0]);

  resident = 3501;
  EXPECT_TRUE(Eventually([&] { return cut[0].load(); }));
}

}  // namespace
}  // namespace cutnode::service
