#include "search/table/table.h"

#include <algorithm>
#include <span>
#include <utility>

#include "search/table/journal.h"

namespace cutnode {

absl::StatusOr<std::unique_ptr<Table>> Table::Create(size_t bytes, int threads) {
  const size_t bucket_count = std::max<size_t>(bytes / sizeof(Bucket), 1);
  absl::StatusOr<HugePages> pages = HugePages::Map(bucket_count * sizeof(Bucket), threads);
  if (!pages.ok()) return pages.status();
  return std::unique_ptr<Table>(new Table(*std::move(pages), bucket_count));
}

Table::Table(HugePages pages, size_t bucket_count)
    : pages_(std::move(pages)), bucket_count_(bucket_count) {}

Table::~Table() = default;

Table::View Table::NewView(bool cold) {
  const uint64_t serial = views_.fetch_add(1, std::memory_order_relaxed) + 1;
  return {buckets(), bucket_count_, serial, cold, journal_.get()};
}

Journal& Table::StartJournal() {
  journal_ = std::make_unique<Journal>();
  return *journal_;
}

void Table::View::Note(Key key, Entry entry) const { journal_->Add({Salted(key), entry}); }

bool Table::Import(std::span<const KeyedEntry> entries) {
  const View view(buckets(), bucket_count_, /*serial=*/0, /*cold=*/false, nullptr);
  return std::ranges::all_of(entries, [&](const KeyedEntry& keyed) {
    const auto& [key, entry] = keyed;
    if (entry.depth > Entry::kMaxDepth || entry.work >= 64) return false;
    // An estimate must not erase what is proven here.
    const std::optional<Entry> own = view.Find(key);
    if (entry.depth == 0 || !own || own->depth != 0) view.Store(key, entry);
    return true;
  });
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
