#include "search/table/table.h"

#include <algorithm>
#include <span>
#include <utility>

namespace cutnode {

absl::StatusOr<std::unique_ptr<Table>> Table::Create(size_t bytes, int threads) {
  const size_t bucket_count = std::max<size_t>(bytes / sizeof(Bucket), 1);
  absl::StatusOr<HugePages> pages = HugePages::Map(bucket_count * sizeof(Bucket), threads);
  if (!pages.ok()) return pages.status();
  return std::unique_ptr<Table>(new Table(*std::move(pages), bucket_count));
}

Table::View Table::NewView(bool cold) {
  return {buckets(), bucket_count_, views_.fetch_add(1, std::memory_order_relaxed) + 1, cold};
}

double Table::Fill() const {
  constexpr size_t kSampledBuckets = 2048;
  const std::span sample(buckets(), std::min(bucket_count_, kSampledBuckets));
  size_t used = 0;
  for (const Bucket& bucket : sample) {
    used += std::ranges::count_if(
        bucket.check, [](const auto& check) { return check.load(std::memory_order_relaxed) != 0; });
  }
  return static_cast<double>(used) / static_cast<double>(sample.size() * kWays);
}

}  // namespace cutnode
