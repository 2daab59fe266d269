#include "service/host/capacity.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <span>
#include <vector>

#include "fixtures.h"
#include "service/host/sizing.h"

namespace cutnode::service {
namespace {

constexpr uint64_t kMiB = uint64_t{1} << 20;

class CgroupTest : public testing::Test {
 protected:
  ~CgroupTest() override { std::filesystem::remove_all(root_); }

  void Put(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root_ + path).parent_path());
    std::ofstream(root_ + path) << text << "\n";
  }

  const std::string root_ = testing::TempDir() + "cutnode-cgroup-" + std::to_string(getpid());
};

TEST_F(CgroupTest, Version2TakesTheTightestAncestor) {
  Put("/proc/self/cgroup", "0::/pod/app");
  Put("/proc/self/mountinfo",
      "30 23 0:26 / /cg rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate");
  Put("/cg/pod/cpu.max", "150000 100000");
  Put("/cg/pod/memory.max", "2000");
  Put("/cg/pod/app/cpu.max", "max 100000");
  Put("/cg/pod/app/memory.max", "1000");
  Put("/cg/pod/app/memory.high", "max");
  Put("/cg/other/memory.max", "1");
  const CgroupLimits limits = CgroupLimits::Read(root_);
  EXPECT_EQ(limits.cpus, 1.5);
  EXPECT_EQ(limits.memory, 1000);
}

TEST_F(CgroupTest, Version1InAContainerThatSeesOnlyItsOwnGroup) {
  Put("/proc/self/cgroup", "5:cpuset:/\n4:memory:/docker/a\n3:cpu,cpuacct:/docker/a");
  Put("/proc/self/mountinfo",
      "1 0 0:1 /docker/a /cg/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n"
      "2 0 0:2 /docker/a /cg/memory ro - cgroup cgroup rw,memory");
  Put("/cg/cpu,cpuacct/cpu.cfs_quota_us", "50000");
  Put("/cg/cpu,cpuacct/cpu.cfs_period_us", "100000");
  Put("/cg/memory/memory.limit_in_bytes", "4096");
  EXPECT_EQ(CgroupLimits::Read(root_).cpus, 0.5);
  EXPECT_EQ(CgroupLimits::Read(root_).memory, 4096);
  Put("/cg/cpu,cpuacct/cpu.cfs_quota_us", "-1");
  EXPECT_EQ(CgroupLimits::Read(root_).cpus, std::nullopt);
}

TEST_F(CgroupTest, NoFilesMeanNoLimits) {
  const CgroupLimits limits = CgroupLimits::Read(root_);
  EXPECT_FALSE(limits.cpus || limits.memory);
}

TEST(AllocatedBytes, CountsABlockUntilItIsFreed) {
  const uint64_t before = AllocatedBytes();
  {
    const std::vector<char> block(64 * kMiB, 1);
    EXPECT_GT(AllocatedBytes(), before + 48 * kMiB);
    EXPECT_THAT(block.data(), testing::Pointee(1));  // So that it is not optimised away.
  }
  EXPECT_LT(AllocatedBytes(), before + 16 * kMiB);
}

TEST(AllocatedBytes, LeavesOutAMappedFile) {
  constexpr size_t kBytes = 16 * kMiB;
  std::FILE* file = std::tmpfile();
  ASSERT_EQ(ftruncate(fileno(file), kBytes), 0);
  void* mapped = mmap(nullptr, kBytes, PROT_READ, MAP_SHARED, fileno(file), 0);
  ASSERT_NE(mapped, MAP_FAILED);
  const uint64_t resident = ResidentBytes();
  const uint64_t allocated = AllocatedBytes();
  EXPECT_EQ(std::ranges::max(std::span(static_cast<const uint64_t*>(mapped), kBytes / 8)), 0);
  EXPECT_GT(ResidentBytes(), resident + kBytes / 2);
  EXPECT_LT(AllocatedBytes(), allocated + kBytes / 2);
  munmap(mapped, kBytes);
  std::fclose(file);
}

TEST(Sizing, DefaultsFitTheMachine) {
  const Sizing large = *Sizing::Fit({}, {.cores = 3, .memory = 65536 * kMiB});
  EXPECT_EQ(large.threads, 3);
  EXPECT_EQ(large.table, 1024 * kMiB);
  for (const uint64_t memory : {100 * kMiB, 512 * kMiB, 2048 * kMiB}) {
    const Sizing small = *Sizing::Fit({}, {.memory = memory});
    EXPECT_THAT(small.table, testing::AllOf(testing::Gt(memory / 5), testing::Le(memory / 2)));
    EXPECT_LT(small.table + small.request_memory, memory);
  }
}

TEST(Sizing, RefusesWhatDoesNotFit) {
  const Capacity capacity{.memory = 512 * kMiB};
  EXPECT_THAT(Sizing::Fit({.table = 512 * kMiB}, capacity).status(), FailsWith("--table: 512MiB"));
  EXPECT_THAT(Sizing::Fit({.request_memory = 512 * kMiB}, capacity).status(),
              FailsWith("--request-memory"));
  EXPECT_THAT(Sizing::Fit({}, {.memory = 4096 * kMiB, .address_space = 100 * kMiB}).status(),
              FailsWith("too little"));
}

}  // namespace
}  // namespace cutnode::service
