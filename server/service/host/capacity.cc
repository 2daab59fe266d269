#include "service/host/capacity.h"

#include <dlfcn.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <thread>
#include <vector>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "service/host/files.h"

namespace cutnode::service {
namespace {

using Words = std::vector<std::string>;

Words WordsOf(const std::string& path, const char* separators = " \n") {
  const std::string text = ReadSmallFile(path).value_or("");
  return absl::StrSplit(text, absl::ByAnyChar(separators), absl::SkipEmpty());
}

// Nothing for a file that is missing, or that says "max" or -1.
std::optional<uint64_t> NumberAt(const Words& words, size_t index = 0) {
  uint64_t number = 0;
  if (index < words.size() && absl::SimpleAtoi(words[index], &number)) return number;
  return std::nullopt;
}

bool Lists(const std::string& list, const std::string& item) {
  return ("," + list + ",").find("," + item + ",") != std::string::npos;
}

// The process's group for a v1 controller, or for "" in v2.
std::optional<std::string> GroupOf(const std::string& root, const std::string& controller) {
  for (const std::string& line : WordsOf(root + "/proc/self/cgroup", "\n")) {
    const Words fields = absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() == 3 && Lists(fields[1], controller)) return fields[2];
  }
  return std::nullopt;
}

// The folders of that group and of its ancestors, as far up as they are mounted.
Words FoldersOf(const std::string& root, const std::string& controller) {
  const std::optional<std::string> group = GroupOf(root, controller);
  Words folders;
  for (const std::string& line : WordsOf(root + "/proc/self/mountinfo", "\n")) {
    // ID PARENT DEVICE TOP MOUNT_POINT ... - TYPE SOURCE OPTIONS
    const Words fields = absl::StrSplit(line, ' ');
    if (!group || fields.size() < 10) continue;
    const std::string& type = fields[fields.size() - 3];
    const bool matches = controller.empty() ? type == "cgroup2"
                                            : type == "cgroup" && Lists(fields.back(), controller);
    if (!matches) continue;
    folders.push_back(root + fields[4]);
    absl::string_view below = *group;
    if (!absl::ConsumePrefix(&below, fields[3])) continue;
    for (const absl::string_view name : absl::StrSplit(below, '/', absl::SkipEmpty())) {
      folders.push_back(folders.back() + "/" + std::string(name));
    }
  }
  return folders;
}

template <class T>
void Tighten(std::optional<T>& limit, std::optional<T> other) {
  if (other) limit = std::min(limit.value_or(*other), *other);
}

std::optional<double> Cpus(std::optional<uint64_t> quota, std::optional<uint64_t> period) {
  if (!quota || period.value_or(0) == 0) return std::nullopt;
  return static_cast<double>(*quota) / static_cast<double>(*period);
}

int AllowedCores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return static_cast<int>(std::thread::hardware_concurrency());
}

uint64_t AvailableMemory() {
  const Words words = WordsOf("/proc/meminfo");
  const size_t label = std::ranges::find(words, "MemAvailable:") - words.begin();
  const std::optional<uint64_t> kibibytes = NumberAt(words, label + 1);
  return kibibytes ? *kibibytes << 10 : sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
}

// The columns of /proc/self/statm.
enum class Usage : uint8_t { kMapped = 0, kResident = 1, kResidentFiles = 2, kData = 5 };

Words ReadUsage() { return WordsOf("/proc/self/statm"); }

uint64_t BytesIn(Usage usage, const Words& columns = ReadUsage()) {
  return NumberAt(columns, static_cast<size_t>(usage)).value_or(0) * sysconf(_SC_PAGESIZE);
}

std::optional<uint64_t> LeftUnder(int resource, Usage usage) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return limit.rlim_cur - std::min<uint64_t>(limit.rlim_cur, BytesIn(usage));
}

}  // namespace

CgroupLimits CgroupLimits::Read(const std::string& root) {
  CgroupLimits limits;
  for (const std::string& folder : FoldersOf(root, "")) {
    const Words cpu = WordsOf(folder + "/cpu.max");
    Tighten(limits.cpus, Cpus(NumberAt(cpu, 0), NumberAt(cpu, 1)));
    Tighten(limits.memory, NumberAt(WordsOf(folder + "/memory.max")));
    Tighten(limits.memory, NumberAt(WordsOf(folder + "/memory.high")));
  }
  for (const std::string& folder : FoldersOf(root, "cpu")) {
    Tighten(limits.cpus, Cpus(NumberAt(WordsOf(folder + "/cpu.cfs_quota_us")),
                              NumberAt(WordsOf(folder + "/cpu.cfs_period_us"))));
  }
  for (const std::string& folder : FoldersOf(root, "memory")) {
    Tighten(limits.memory, NumberAt(WordsOf(folder + "/memory.limit_in_bytes")));
  }
  return limits;
}

Capacity Capacity::Detect() {
  CgroupLimits limits = CgroupLimits::Read();
  const std::optional<double> cpu_quota = limits.cpus;
  Tighten<double>(limits.cpus, AllowedCores());
  Tighten<uint64_t>(limits.memory, AvailableMemory());
  Capacity capacity{.cores = std::max(1, static_cast<int>(std::ceil(*limits.cpus))),
                    .memory = *limits.memory,
                    .address_space = LeftUnder(RLIMIT_AS, Usage::kMapped),
                    .cpu_quota = cpu_quota};
  Tighten(capacity.address_space, LeftUnder(RLIMIT_DATA, Usage::kData));
  return capacity;
}

uint64_t ResidentBytes() { return BytesIn(Usage::kResident); }

// A sanitizer holds on to freed blocks, so its own count is taken where there is one.
uint64_t AllocatedBytes() {
  static const auto sanitizers_count = reinterpret_cast<size_t (*)()>(
      dlsym(RTLD_DEFAULT, "__sanitizer_get_current_allocated_bytes"));
  if (sanitizers_count != nullptr) return sanitizers_count();
  const Words columns = ReadUsage();
  return BytesIn(Usage::kResident, columns) - BytesIn(Usage::kResidentFiles, columns);
}

}  // namespace cutnode::service
