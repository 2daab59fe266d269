// The branches that the builder has finished, found by their whole state.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "proof/checker/claim.h"

namespace cutnode::proof {

class ProvenNodes {
 public:
  // Once it holds `max_bytes`, it takes no more nodes: the proof then grows faster, but is as true.
  ProvenNodes(size_t snapshot_bytes, size_t max_bytes);
  ProvenNodes(const ProvenNodes&) = delete;
  ProvenNodes& operator=(const ProvenNodes&) = delete;

  void Add(std::string_view snapshot, Provers provers, size_t offset);
  // The offset of a branch that shows the bound of `prover` in this state.
  std::optional<size_t> Find(std::string_view snapshot, Side prover) const;

  // The most memory that it needs with its present nodes.
  size_t bytes() const;

 private:
  // A record is a snapshot and an offset. The sets hold its number, and look it up by its snapshot.
  using Number = uint32_t;
  using Offset = uint32_t;

  struct BySnapshot {
    using is_transparent = void;  // NOLINT(readability-identifier-naming)

    std::string_view Of(Number number) const { return {nodes->Record(number), nodes->key_bytes_}; }
    static std::string_view Of(std::string_view snapshot) { return snapshot; }
    size_t operator()(auto key) const { return absl::Hash<std::string_view>()(Of(key)); }
    bool operator()(auto one, auto other) const { return Of(one) == Of(other); }

    const ProvenNodes* nodes;
  };
  using Set = absl::flat_hash_set<Number, BySnapshot, BySnapshot>;

  const char* Record(Number number) const;
  size_t record_bytes() const { return key_bytes_ + sizeof(Offset); }

  size_t key_bytes_;
  size_t capacity_;
  Number count_ = 0;
  std::vector<std::string> blocks_;  // Small, so that growing never holds the records twice.
  std::array<Set, 2> by_prover_;
};

}  // namespace cutnode::proof
