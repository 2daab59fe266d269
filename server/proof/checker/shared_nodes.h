// The nodes that links may point to, as the checker met them. Found by offset, with no hashing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "proof/checker/claim.h"

namespace cutnode::proof {

class SharedNodes {
 public:
  struct Record {
    uint32_t offset;
    Provers provers;
    bool complete = false;  // Its last descendant has been checked.
  };

  size_t size() const { return records_.size(); }

  // Offsets ascend, and all snapshots are of one length.
  void Add(size_t offset, Provers provers, std::string_view snapshot) {
    first_in_block_.resize(offset / kBlockBytes + 1, static_cast<uint32_t>(size()));
    records_.push_back({static_cast<uint32_t>(offset), provers});
    snapshots_ += snapshot;
  }

  // Null if no shared node starts there. Valid until the next Add.
  Record* Find(size_t offset) {
    if (offset / kBlockBytes >= first_in_block_.size()) return nullptr;
    size_t index = first_in_block_[offset / kBlockBytes];
    while (index < size() && records_[index].offset < offset) ++index;
    return index < size() && records_[index].offset == offset ? &records_[index] : nullptr;
  }

  bool IsAt(const Record& record, std::string_view snapshot) const {
    const size_t start = (&record - records_.data()) * snapshot.size();
    return std::string_view(snapshots_).substr(start, snapshot.size()) == snapshot;
  }

 private:
  static constexpr size_t kBlockBytes = 64;

  std::vector<Record> records_;
  std::string snapshots_;
  // For each block of the graph, the first record in it or after it.
  std::vector<uint32_t> first_in_block_;
};

}  // namespace cutnode::proof
