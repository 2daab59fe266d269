// What the machine, and the container if there is one, allow this process.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace cutnode::service {

// The tightest limits of the process's control groups and their ancestors, in v1 or v2.
struct CgroupLimits {
  // `root` stands for "/".
  static CgroupLimits Read(const std::string& root = "");

  std::optional<double> cpus;
  std::optional<uint64_t> memory;
};

struct Capacity {
  static Capacity Detect();

  int cores = 1;  // A part of one counts as one.
  uint64_t memory = 0;
  // What `ulimit -v` or `ulimit -d` leaves. Threads use this up far faster than memory.
  std::optional<uint64_t> address_space;
  std::optional<double> cpu_quota;  // In cores.
};

// The memory that the process holds now.
uint64_t ResidentBytes();
// The part of that which it has allocated. Mapped files, such as tablebases, are left out, and so
// is what a sanitizer keeps for itself.
uint64_t AllocatedBytes();

}  // namespace cutnode::service
