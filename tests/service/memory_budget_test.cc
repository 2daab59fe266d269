#include "service/core/memory_budget.h"

#include <array>
#include <atomic>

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
