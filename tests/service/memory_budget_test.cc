#include "service/core/memory_budget.h"

#include <array>
#include <atomic>
#include <deque>
#include <future>
#include <vector>

#include "fixtures.h"
#include "service/core/overload.h"

namespace cutnode::service {
namespace {

// A call's lease, which notes whether it was revoked.
struct Held {
  Held(MemoryBudget& budget, const char* caller, uint64_t bytes)
      : lease(budget, caller, [this](const absl::Status&) { revoked = true; }),
        status(lease.Resize(bytes)) {}

  MemoryBudget::Lease lease;
  absl::Status status;
  bool revoked = false;
};

TEST(MemoryBudget, LeasesThreeQuartersAndSaysWhetherToRetry) {
  MemoryBudget budget(4000, [] { return 0; });
  {
    Held first(budget, "a", 2000);
    ASSERT_TRUE(first.status.ok());
    EXPECT_NE(RetryPushback(Held(budget, "a", 1001).status).value_or("-1"), "-1");
    EXPECT_EQ(RetryPushback(Held(budget, "a", 3001).status), "-1");
    EXPECT_THAT(first.lease.Resize(3001), FailsWith("--request-memory"));
    EXPECT_EQ(budget.reserved(), 2000);
    EXPECT_TRUE(first.lease.Resize(3000).ok());
  }
  EXPECT_EQ(budget.reserved(), 0);
}

TEST(MemoryBudget, ACallerBeyondItsShareLosesCallsToOneWithin) {
  MemoryBudget budget(4000, [] { return 0; });
  std::deque<Held> greedy;
  for (int i = 0; i < 6; ++i) ASSERT_TRUE(greedy.emplace_back(budget, "a", 500).status.ok());
  EXPECT_FALSE(Held(budget, "b", 1501).status.ok());
  EXPECT_EQ(std::ranges::count(greedy, true, &Held::revoked), 0);

  const Held modest(budget, "b", 900);
  EXPECT_TRUE(modest.status.ok());
  EXPECT_EQ(std::ranges::count(greedy, true, &Held::revoked), 2);
  EXPECT_TRUE(greedy.back().revoked);
  EXPECT_FALSE(greedy.back().lease.Resize(501).ok());
  EXPECT_FALSE(Held(budget, "a", 500).status.ok());
  EXPECT_FALSE(modest.revoked);
  greedy.clear();
  EXPECT_EQ(budget.reserved(), 900);
}

TEST(MemoryBudget, ACallersOnlyCallIsKeptAndLocksNoSmallOneOut) {
  MemoryBudget budget(4000, [] { return 0; });
  const Held whole(budget, "a", 3000);
  EXPECT_FALSE(Held(budget, "b", 500).status.ok());
  EXPECT_TRUE(Held(budget, "b", 50).status.ok());
  EXPECT_FALSE(whole.revoked);
}

TEST(MemoryBudget, TheUploadOfAModestCallerIsSpared) {
  std::atomic<uint64_t> resident = 0;
  std::array<std::atomic<bool>, 3> cut{};
  std::atomic<int> looks = 0;
  MemoryBudget budget(4000, [&] { return ++looks, resident.load(); });
  std::array<std::shared_ptr<void>, 3> uploads;
  for (size_t i = 0; i < uploads.size(); ++i) {
    uploads[i] = budget.WatchUpload(i < 2 ? "a" : "b", [&, i](const absl::Status&) {
      resident = 0;
      cut[i] = true;
    });
  }
  ASSERT_TRUE(Eventually([&, enough = looks + 3] { return looks >= enough; }));
  resident = 2000;
  ASSERT_TRUE(Eventually([&] { return cut[0] && cut[1]; }));
  EXPECT_FALSE(cut[2]);
}

// Why the newest of some uploads is cut off, if the process grows from `start` by 100 at each look.
absl::Status CutOffAmong(int uploads, uint64_t start) {
  std::atomic<uint64_t> resident = 0;
  std::promise<absl::Status> why;
  std::future<absl::Status> outcome = why.get_future();
  MemoryBudget budget(4096, [&] { return resident += 100; });
  resident = start;
  std::vector<std::shared_ptr<void>> leases;
  for (int i = 1; i < uploads; ++i)
    leases.push_back(budget.WatchUpload("a", [](const absl::Status&) {}));
  leases.push_back(
      budget.WatchUpload("a", [&](const absl::Status& status) { why.set_value(status); }));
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
  const Held admitted(budget, "a", 2000);
  std::array<std::shared_ptr<void>, 3> uploads;
  for (size_t i = 0; i < uploads.size(); ++i) {
    uploads[i] = budget.WatchUpload("a", [&, i](const absl::Status&) {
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
