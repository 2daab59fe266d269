#include "classic/tree_memory.h"

#include <algorithm>
#include <bit>
#include <new>

namespace cutnode::classic {
namespace {

constexpr size_t kGranule = alignof(std::max_align_t);
constexpr size_t kFineClasses = 64;
constexpr size_t kBytesPerWithdrawal = size_t{64} << 10;

struct SizeClass {
  size_t index;
  size_t bytes;
};

// Small blocks are whole granules, and large ones powers of two.
SizeClass ClassOf(size_t bytes) {
  const size_t granules = std::max<size_t>(1, (bytes + kGranule - 1) / kGranule);
  if (granules < kFineClasses) return {granules, granules * kGranule};
  return {kFineClasses + std::bit_width(granules - 1), std::bit_ceil(granules) * kGranule};
}

}  // namespace

bool TreeBudget::Take(size_t bytes) {
  size_t left = left_.load();
  while (left >= bytes) {
    if (left_.compare_exchange_weak(left, left - bytes)) return true;
  }
  return false;
}

TreeMemory::~TreeMemory() {
  arena_.release();
  budget_.Return(taken_);
}

void* TreeMemory::do_allocate(size_t bytes, size_t /*alignment*/) {
  const SizeClass size = ClassOf(bytes);
  if (FreeBlock*& block = free_[size.index]; block != nullptr) {
    return std::exchange(block, block->next);
  }
  if (used_ + size.bytes > kFreeBytes + taken_) {
    const size_t more = std::max(size.bytes, kBytesPerWithdrawal);
    if (taken_ + more > budget_.share() || !budget_.Take(more)) throw std::bad_alloc();
    taken_ += more;
  }
  used_ += size.bytes;
  return arena_.allocate(size.bytes, kGranule);
}

void TreeMemory::do_deallocate(void* block, size_t bytes, size_t /*alignment*/) {
  FreeBlock*& head = free_[ClassOf(bytes).index];
  head = new (block) FreeBlock{head};
}

}  // namespace cutnode::classic
