// What a proof may take, and the account of what its threads have taken.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "absl/status/status.h"
#include "common/mutex.h"

namespace cutnode::proof {

struct Budget {
  size_t max_bytes = size_t{64} << 20;  // Of the file; at most kMaxFileBytes.
  // If set, it is asked before more memory is taken: for a game read from `text_bytes`, and
  // `other_bytes` in all besides. An error ends the proof. Any of the proof's threads may ask, one
  // at a time.
  std::function<absl::Status(size_t text_bytes, size_t other_bytes)> allot;
};

absl::Status TooLargeError(size_t max_bytes);

// Thread-safe.
class Account {
 public:
  // `budget` must outlive this. The file has `text_bytes` for its position.
  Account(const Budget& budget, size_t text_bytes) : budget_(budget), text_bytes_(text_bytes) {}

  // Adds bytes that the graph is sure to take, or takes them back. `index_bytes` is all the memory
  // for finding transpositions. Returns whether the proof may go on.
  bool Charge(int64_t graph_bytes, size_t index_bytes);
  // Ends the proof. The first error stands.
  void Fail(const absl::Status& error);
  absl::Status status() const;

 private:
  const Budget& budget_;
  const size_t text_bytes_;
  mutable Mutex mutex_;
  int64_t graph_bytes_ ABSL_GUARDED_BY(mutex_) = 0;
  size_t allotted_ ABSL_GUARDED_BY(mutex_) = 0;
  absl::Status status_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace cutnode::proof
