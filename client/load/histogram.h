#pragma once

#include <chrono>
#include <cstdint>
#include <vector>

namespace cutnode::client {

// Counts times in buckets that are 0.5% wide, so that a run of any length takes the same memory.
class Histogram {
 public:
  void Add(std::chrono::nanoseconds time);

  // The least time that `share` of the samples do not exceed, in seconds: never below the true
  // one, and at most a bucket above it. 0 with no samples.
  double Quantile(double share) const;
  uint64_t count() const { return count_; }

 private:
  std::vector<uint64_t> buckets_;
  uint64_t count_ = 0;
  std::chrono::nanoseconds max_{};
};

}  // namespace cutnode::client
