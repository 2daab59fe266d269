#include "proof/proven_nodes.h"

#include <algorithm>
#include <cstring>

#include "proof/checker/format.h"

namespace cutnode::proof {
namespace {

constexpr size_t kRecordsPerBlock = 1024;
// A set's slot takes 5 bytes. It is 7/8 full when it doubles, and then both tables exist.
constexpr size_t kSetBytesPerRecord = 18;

}  // namespace

ProvenNodes::ProvenNodes(size_t snapshot_bytes, size_t max_bytes)
    : key_bytes_(snapshot_bytes),
      capacity_(std::min(max_bytes / (record_bytes() + kSetBytesPerRecord), kMaxSharedNodes)),
      by_prover_{Set(0, {this}, {this}), Set(0, {this}, {this})} {}

void ProvenNodes::Add(std::string_view snapshot, Provers provers, size_t offset) {
  if (count_ == capacity_) return;
  if (count_ % kRecordsPerBlock == 0) {
    blocks_.emplace_back().reserve(kRecordsPerBlock * record_bytes());
  }
  const auto stored = static_cast<Offset>(offset);
  blocks_.back().append(snapshot).append(reinterpret_cast<const char*>(&stored), sizeof stored);
  for (const Side side : {Side::kMax, Side::kMin}) {
    if (provers.Has(side)) by_prover_[static_cast<size_t>(side)].insert(count_);
  }
  ++count_;
}

std::optional<size_t> ProvenNodes::Find(std::string_view snapshot, Side prover) const {
  const Set& set = by_prover_[static_cast<size_t>(prover)];
  const auto found = set.find(snapshot);
  if (found == set.end()) return std::nullopt;
  Offset offset = 0;
  std::memcpy(&offset, Record(*found) + key_bytes_, sizeof offset);
  return offset;
}

size_t ProvenNodes::bytes() const { return count_ * (record_bytes() + kSetBytesPerRecord); }

const char* ProvenNodes::Record(Number number) const {
  return blocks_[number / kRecordsPerBlock].data() + number % kRecordsPerBlock * record_bytes();
}

}  // namespace cutnode::proof
