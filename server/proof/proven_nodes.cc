#include "proof/proven_nodes.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "absl/hash/hash.h"
#include "proof/checker/format.h"

namespace cutnode::proof {
namespace {

constexpr size_t kFirstSlots = 64;
constexpr uint32_t kNumberMask = kMaxSharedNodes - 1;
constexpr size_t kMaxDraftBytes = size_t{1} << 31;

size_t HashOf(std::string_view snapshot) { return absl::Hash<std::string_view>()(snapshot); }
uint32_t TagOf(size_t hash) { return static_cast<uint32_t>(hash >> 32) & ~kNumberMask; }

size_t SlotsFor(size_t count) { return std::max(std::bit_ceil(2 * count), kFirstSlots); }

}  // namespace

ProvenNodes::ProvenNodes(size_t snapshot_bytes, size_t max_bytes)
    : key_bytes_(snapshot_bytes), max_bytes_(max_bytes) {
  slots_ = &tables_.emplace_back(kFirstSlots);
}

std::optional<ProvenNodes::Branch> ProvenNodes::Add(RulesView& view, std::string_view children) {
  const Image image = ImageOf(view);
  const MutexLock lock(mutex_);
  if (const std::optional<Branch> found = Find(image)) return found;
  if (count_ == kNumberMask || drafts_.size() >= kMaxDraftBytes ||
      BytesWith(count_ + 1) > max_bytes_) {
    return std::nullopt;
  }

  if (SlotsFor(count_ + 1) > tables_.back().size()) {
    Slots& larger = tables_.emplace_back(SlotsFor(count_ + 1));
    for (uint32_t number = 0; number < count_; ++number) Enter(number, larger);
    slots_.store(&larger, std::memory_order_release);
  }
  if (const uint32_t place = count_ + 1; std::has_single_bit(place)) {
    blocks_[std::bit_width(place)] = std::make_unique_for_overwrite<char[]>(place * record_bytes());
  }
  const Details details{static_cast<uint32_t>(drafts_.size()), image.mirrored};
  drafts_ += children;
  std::memcpy(Record(count_), image.snapshot.data(), key_bytes_);
  std::memcpy(Record(count_) + key_bytes_, &details, sizeof details);
  Enter(count_, tables_.back());
  return Branch{count_++, false};
}

std::optional<ProvenNodes::Branch> ProvenNodes::Find(RulesView& view) const {
  return Find(ImageOf(view));
}

ProvenNodes::Image ProvenNodes::ImageOf(RulesView& view) {
  if (!view.LeansRight()) return {view.LiveSnapshot(), false};
  view.Reflect();
  const std::string_view snapshot = view.LiveSnapshot();
  view.Reflect();
  return {snapshot, true};
}

std::optional<ProvenNodes::Branch> ProvenNodes::Find(Image image) const {
  const Slots& slots = *slots_.load(std::memory_order_acquire);
  const size_t hash = HashOf(image.snapshot);
  for (size_t index = hash;; ++index) {
    const uint32_t slot = slots[index & (slots.size() - 1)].load(std::memory_order_acquire);
    if (slot == 0) return std::nullopt;
    const uint32_t number = (slot & kNumberMask) - 1;
    if ((slot & ~kNumberMask) == TagOf(hash) &&
        std::string_view(Record(number), key_bytes_) == image.snapshot) {
      return Branch{number, (DetailsOf(number).mirrored != 0) != image.mirrored};
    }
  }
}

size_t ProvenNodes::size() const {
  const MutexLock lock(mutex_);
  return count_;
}

size_t ProvenNodes::bytes() const {
  const MutexLock lock(mutex_);
  return BytesWith(count_);
}

std::string_view ProvenNodes::ChildrenOf(uint32_t number) const {
  return std::string_view(drafts_).substr(DetailsOf(number).offset);
}

char* ProvenNodes::Record(uint32_t number) const {
  const uint32_t place = number + 1;
  return blocks_[std::bit_width(place)].get() + (place - std::bit_floor(place)) * record_bytes();
}

ProvenNodes::Details ProvenNodes::DetailsOf(uint32_t number) const {
  Details details;
  std::memcpy(&details, Record(number) + key_bytes_, sizeof details);
  return details;
}

void ProvenNodes::Enter(uint32_t number, Slots& slots) const {
  const size_t hash = HashOf({Record(number), key_bytes_});
  const size_t mask = slots.size() - 1;
  size_t index = hash & mask;
  while (slots[index].load(std::memory_order_relaxed) != 0) index = (index + 1) & mask;
  slots[index].store(TagOf(hash) | (number + 1), std::memory_order_release);
}

// A branch also takes its number in the draft that refers to it, and its offset in the layout. The
// outgrown tables together are as large as the last.
size_t ProvenNodes::BytesWith(size_t count) const {
  return count * (record_bytes() + 2 * sizeof(uint32_t)) + 2 * SlotsFor(count) * sizeof(uint32_t);
}

}  // namespace cutnode::proof
