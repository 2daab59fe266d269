// The branches that the builder has finished, found by their position.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/mutex.h"
#include "games/rules_view.h"

namespace cutnode::proof {

// Thread-safe. Look-ups far outnumber additions, so they take no lock and write nothing.
class ProvenNodes {
 public:
  struct Branch {
    uint32_t number;  // From 0, in the order of adding.
    bool mirrored;    // Its children are those of the position's mirror image.
  };

  // Once it holds `max_bytes`, it takes no more branches: the proof then grows faster, but is as
  // true.
  ProvenNodes(size_t snapshot_bytes, size_t max_bytes);

  // `children` are the branch's descendants, as a draft: see layout.h. Gives the branch that now
  // stands for the view's position, which may be another thread's, or nothing if there is no room.
  std::optional<Branch> Add(RulesView& view, std::string_view children);
  // It may miss a branch that another thread is adding.
  std::optional<Branch> Find(RulesView& view) const;

  size_t size() const;
  // The memory that it needs with its present branches, up to the end of the layout.
  size_t bytes() const;
  // The draft that starts with a branch's children. Only once all additions are over.
  std::string_view ChildrenOf(uint32_t number) const ABSL_NO_THREAD_SAFETY_ANALYSIS;

 private:
  // A hash table with linear probing, at most half full. A slot is 0 if it is empty, and else holds
  // a branch's number plus 1, below a few bits of its hash.
  using Slots = std::vector<std::atomic<uint32_t>>;

  // Of two mirror images, the one that does not lean right stands for both.
  struct Image {
    std::string_view snapshot;
    bool mirrored;
  };

  // A record is a snapshot and this.
  struct Details {
    uint32_t offset : 31;  // Of the children, in `drafts_`.
    uint32_t mirrored : 1;
  };

  static Image ImageOf(RulesView& view);
  std::optional<Branch> Find(Image image) const;
  char* Record(uint32_t number) const;
  Details DetailsOf(uint32_t number) const;
  size_t record_bytes() const { return key_bytes_ + sizeof(Details); }
  void Enter(uint32_t number, Slots& slots) const;
  size_t BytesWith(size_t count) const;

  const size_t key_bytes_;
  const size_t max_bytes_;
  // Each is twice as long as the one before, and is made when it is reached. So no record moves.
  std::array<std::unique_ptr<char[]>, 32> blocks_;
  std::atomic<const Slots*> slots_;  // The last of `tables_`.

  alignas(64) mutable Mutex mutex_;
  std::deque<Slots> tables_ ABSL_GUARDED_BY(mutex_);  // A look-up may still be in an outgrown one.
  uint32_t count_ ABSL_GUARDED_BY(mutex_) = 0;
  std::string drafts_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace cutnode::proof
