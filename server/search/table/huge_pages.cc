#include "search/table/huge_pages.h"

#include <fmt/core.h>
#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <thread>
#include <vector>

namespace cutnode {
namespace {

constexpr size_t kSmallPageBytes = size_t{4} << 10;
constexpr size_t kHugePageBytes = size_t{2} << 20;
constexpr size_t kBytesWorthAThread = size_t{64} << 20;

void TouchPages(volatile char* data, size_t bytes, int threads) {
  const size_t parts = std::clamp<size_t>(bytes / kBytesWorthAThread, 1, threads);
  const auto touch = [=](size_t part) {
    const size_t end = part + 1 == parts ? bytes : bytes / parts * (part + 1);
    for (size_t at = bytes / parts * part; at < end; at += kSmallPageBytes) data[at] = 0;
  };
  std::vector<std::jthread> others;
  for (size_t part = 1; part < parts; ++part) others.emplace_back(touch, part);
  touch(0);
}

}  // namespace

absl::StatusOr<HugePages> HugePages::Map(size_t bytes, int threads) {
  size_t space = std::max(bytes, bytes + kHugePageBytes);  // Saturates, and then mmap refuses.
  void* data = mmap(nullptr, space, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data == MAP_FAILED) {
    return absl::ResourceExhaustedError(fmt::format("cannot map {} bytes for the table: {}", bytes,
                                                    std::generic_category().message(errno)));
  }
  std::unique_ptr<void, Unmap> mapping(data, Unmap{space});
  std::align(kHugePageBytes, bytes, data, space);
  madvise(data, bytes, MADV_HUGEPAGE);  // Only advice: small pages work too.
  TouchPages(static_cast<char*>(data), bytes, threads);
  return HugePages(std::move(mapping), data);
}

void HugePages::Unmap::operator()(void* mapping) const { munmap(mapping, bytes); }

}  // namespace cutnode
