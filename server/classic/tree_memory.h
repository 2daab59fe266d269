// Memory for the algorithms that hold a tree, under a budget.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <memory_resource>
#include <utility>

namespace cutnode::classic {

// What all searches together may hold. One may take half, so that it does not starve the next.
// Thread-safe.
class TreeBudget {
 public:
  static constexpr size_t kDefaultBytes = size_t{512} << 20;

  explicit TreeBudget(size_t bytes = kDefaultBytes) : share_(bytes / 2), left_(bytes) {}

  size_t share() const { return share_; }
  bool Take(size_t bytes);
  void Return(size_t bytes) { left_ += bytes; }

 private:
  const size_t share_;
  std::atomic<size_t> left_;
};

// One search's memory. Past the budget it throws std::bad_alloc. For one thread.
class TreeMemory final : public std::pmr::memory_resource {
 public:
  // Outside the budget, so that a small search succeeds whatever the large ones hold.
  static constexpr size_t kFreeBytes = size_t{256} << 10;

  // `budget` must outlive this.
  explicit TreeMemory(TreeBudget& budget) : budget_(budget) {}
  TreeMemory(const TreeMemory&) = delete;
  TreeMemory& operator=(const TreeMemory&) = delete;
  ~TreeMemory() override;

  // An object that is never destroyed, and so must own nothing but this memory. A stopped search
  // then answers at once, instead of first freeing millions of nodes one by one.
  template <class T, class... Arguments>
  T& Make(Arguments&&... arguments) {
    return *new (allocate(sizeof(T), alignof(T))) T(std::forward<Arguments>(arguments)...);
  }

 private:
  struct FreeBlock {
    FreeBlock* next;
  };

  void* do_allocate(size_t bytes, size_t alignment) override;
  void do_deallocate(void* block, size_t bytes, size_t alignment) override;
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }

  TreeBudget& budget_;
  std::pmr::monotonic_buffer_resource arena_;
  // By size. The standard pools search for a free block, which makes a large tree crawl.
  std::array<FreeBlock*, 128> free_ = {};
  size_t used_ = 0;
  size_t taken_ = 0;  // From the budget.
};

}  // namespace cutnode::classic
