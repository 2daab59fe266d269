#pragma once

#include <cstddef>
#include <memory>

#include "absl/status/statusor.h"

namespace cutnode {

// Zeroed memory straight from the kernel, on huge pages where it grants them. Every page has
// been touched, so using it causes no faults.
class HugePages {
 public:
  static absl::StatusOr<HugePages> Map(size_t bytes, int threads);

  void* data() const { return data_; }

 private:
  struct Unmap {
    size_t bytes;
    void operator()(void* mapping) const;
  };

  HugePages(std::unique_ptr<void, Unmap> mapping, void* data)
      : mapping_(std::move(mapping)), data_(data) {}

  std::unique_ptr<void, Unmap> mapping_;
  void* data_;  // Within the mapping, at the start of a huge page.
};

}  // namespace cutnode
