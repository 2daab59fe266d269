// The transposition table: one for all threads and all searches, with no locks and no waiting.
//
// A bucket is one cache line that holds three entries:
//
//   check[3]   64 bits   the key's check word ^ bounds ^ notes * an odd constant
//   bounds[3]  64 bits   upper:32 lower:32
//   notes[3]   32 bits   work:6 depth:10 move:16
//   stamp      32 bits   epoch:29 of the last search to write here, and the ways that it wrote:3
//
// Every word is a relaxed atomic. An entry whose words come from different writers fails this
// XOR check and reads as a miss. The stamp only guides replacement, so a race on it does no harm.
#pragma once

#include <atomic>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>

#include "absl/status/statusor.h"
#include "search/key.h"
#include "search/table/huge_pages.h"

namespace cutnode {

struct Entry {
  static constexpr uint16_t kNoMove = 0xffff;
  static constexpr int kMaxDepth = 1023;

  int32_t lower = std::numeric_limits<int32_t>::min();
  int32_t upper = std::numeric_limits<int32_t>::max();
  uint16_t move = kNoMove;  // A hint: it may be no legal move at all.
  uint16_t depth = 0;       // The horizon that the bounds hold for.
  uint8_t work = 0;         // The bit width of the nodes that it took; below 64.

  bool operator==(const Entry&) const = default;
};

class Journal;
struct KeyedEntry;

class Table {
 public:
  class View;

  // `threads` share the work of touching the memory.
  static absl::StatusOr<std::unique_ptr<Table>> Create(size_t bytes, int threads = 1);
  ~Table();

  // One search's access. A cold view finds nothing that other views store, and behaves as if the
  // table were empty as long as no other view writes meanwhile.
  View NewView(bool cold);

  // From now on, warm views note their costly entries there. No search may be running.
  Journal& StartJournal();
  // Stores what another table's journal gave, without noting it. False if one is malformed.
  bool Import(std::span<const KeyedEntry> entries);

  size_t bytes() const { return bucket_count_ * sizeof(Bucket); }
  // The share of entries in use, from a sample.
  double Fill() const;

 private:
  static constexpr int kWays = 3;

  struct alignas(64) Bucket {
    std::atomic<uint64_t> check[kWays];
    std::atomic<uint64_t> bounds[kWays];
    std::atomic<uint32_t> notes[kWays];
    std::atomic<uint32_t> stamp;
  };
  static_assert(sizeof(Bucket) == 64 && std::atomic<uint64_t>::is_always_lock_free);

  Table(HugePages pages, size_t bucket_count);

  Bucket* buckets() const { return static_cast<Bucket*>(pages_.data()); }

  HugePages pages_;
  size_t bucket_count_;
  std::atomic<uint64_t> views_ = 0;
  std::unique_ptr<Journal> journal_;
};

// A small value, valid while its table lives. Thread-safe.
class Table::View {
 public:
  // The same table under other keys: what one `space` stores, no other finds. A cold view keeps
  // its buckets, so that node counts repeat for a game whose identity is new each time.
  View Within(Key space) const {
    View view = *this;
    if (const bool cold = foreign_work_mask_ == 0; cold) space.index = 0;
    view.salt_ = salt_ ^ space;
    return view;
  }

  // A key that, like this view, is apart from other spaces and from cold views.
  Key Salted(Key key) const { return key ^ salt_; }

  void Prefetch(Key key) const { __builtin_prefetch(&BucketOf(key)); }

  std::optional<Entry> Find(Key key) const {
    const Bucket& bucket = BucketOf(key);
    for (int way = 0; way < kWays; ++way) {
      const Words words = Load(bucket, way);
      if (words.KeyCheck() == (key.check ^ salt_.check)) return words.Unpack();
    }
    return std::nullopt;
  }

  // Adds to what is known of `key` at the same depth, and otherwise replaces: an entry of another
  // search before one of this, then the one that took the least work.
  void Store(Key key, Entry entry) const {
    assert(entry.depth <= Entry::kMaxDepth && entry.work < 64);
    if (journal_ != nullptr && entry.work >= kLeastNotedWork) [[unlikely]] {
      Note(key, entry);
    }
    Bucket& bucket = BucketOf(key);
    const uint64_t check = key.check ^ salt_.check;
    const uint32_t stamp = bucket.stamp.load(std::memory_order_relaxed);
    const uint32_t own_ways = (stamp & ~kWayMask) == epoch_ ? stamp & kWayMask : 0;

    uint32_t victim = std::numeric_limits<uint32_t>::max();  // worth, then way:2
    for (int way = 0; way < kWays; ++way) {
      const Words words = Load(bucket, way);
      if (words.KeyCheck() == check) {
        entry = Merge(words.Unpack(), entry);
        victim = way;
        break;
      }
      const uint32_t work = words.Unpack().work;
      const uint32_t worth = (own_ways >> way & 1) != 0 ? 64 + work : work & foreign_work_mask_;
      victim = std::min(victim, worth << 2 | way);
    }

    const uint32_t way = victim & 3;
    const Words words = Words::Pack(check, entry);
    bucket.check[way].store(words.check, std::memory_order_relaxed);
    bucket.bounds[way].store(words.bounds, std::memory_order_relaxed);
    bucket.notes[way].store(words.notes, std::memory_order_relaxed);
    bucket.stamp.store(epoch_ | own_ways | 1U << way, std::memory_order_relaxed);
  }

 private:
  friend class Table;

  static constexpr uint32_t kWayMask = (1U << kWays) - 1;
  static constexpr int kLeastNotedWork = 9;  // 256 nodes cost far more than passing an entry on.

  struct Words {
    uint64_t check;
    uint64_t bounds;
    uint32_t notes;

    static Words Pack(uint64_t key_check, const Entry& entry) {
      Words words{
          key_check,
          uint64_t{static_cast<uint32_t>(entry.upper)} << 32 | static_cast<uint32_t>(entry.lower),
          uint32_t{entry.work} << 26 | uint32_t{entry.depth} << 16 | entry.move};
      words.check = words.KeyCheck();  // XOR undoes itself.
      return words;
    }
    // The product keeps a change of the notes from cancelling a change of the bounds.
    uint64_t KeyCheck() const { return check ^ bounds ^ (notes * 0x9e3779b97f4a7c15); }
    Entry Unpack() const {
      return {static_cast<int32_t>(bounds), static_cast<int32_t>(bounds >> 32),
              static_cast<uint16_t>(notes), static_cast<uint16_t>(notes >> 16 & Entry::kMaxDepth),
              static_cast<uint8_t>(notes >> 26)};
    }
  };

  View(Bucket* buckets, size_t bucket_count, uint64_t serial, bool cold, Journal* journal)
      : buckets_(buckets),
        bucket_count_(bucket_count),
        salt_{0, cold ? MakeKey(serial, 0).check : 0},
        epoch_(static_cast<uint32_t>(serial << kWays)),
        foreign_work_mask_(cold ? 0 : 63),
        journal_(cold ? nullptr : journal) {}

  void Note(Key key, Entry entry) const;

  static Words Load(const Bucket& bucket, int way) {
    return {bucket.check[way].load(std::memory_order_relaxed),
            bucket.bounds[way].load(std::memory_order_relaxed),
            bucket.notes[way].load(std::memory_order_relaxed)};
  }

  static Entry Merge(const Entry& old, Entry entry) {
    if (entry.move == Entry::kNoMove) entry.move = old.move;
    if (entry.depth != old.depth) return entry;
    entry.lower = std::max(entry.lower, old.lower);
    entry.upper = std::min(entry.upper, old.upper);
    entry.work = std::max(entry.work, old.work);
    return entry;
  }

  Bucket& BucketOf(Key key) const {
    return buckets_[static_cast<size_t>(Uint128{key.index ^ salt_.index} * bucket_count_ >> 64)];
  }

  Bucket* buckets_;
  size_t bucket_count_;
  Key salt_;
  uint32_t epoch_;
  uint32_t foreign_work_mask_;  // 0 when cold, so that others' entries cannot steer replacement.
  Journal* journal_;
};

}  // namespace cutnode
