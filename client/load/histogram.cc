#include "client/load/histogram.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace cutnode::client {
namespace {

// Bucket i holds the times up to kBucketRatio^i nanoseconds.
constexpr double kBucketRatio = 1.005;

}  // namespace

void Histogram::Add(std::chrono::nanoseconds time) {
  const double nanoseconds = std::max(1.0, static_cast<double>(time.count()));
  const auto bucket =
      static_cast<size_t>(std::ceil(std::log(nanoseconds) / std::log(kBucketRatio)));
  if (bucket >= buckets_.size()) buckets_.resize(bucket + 1);
  ++buckets_[bucket];
  ++count_;
  max_ = std::max(max_, time);
}

double Histogram::Quantile(double share) const {
  // Less a hair, since 0.07 * 100 is more than 7.
  const double rank = std::max(1.0, std::ceil(share * static_cast<double>(count_) - 1e-6));
  uint64_t seen = 0;
  for (size_t bucket = 0; bucket < buckets_.size(); ++bucket) {
    seen += buckets_[bucket];
    if (static_cast<double>(seen) < rank) continue;
    return std::min(std::pow(kBucketRatio, bucket), static_cast<double>(max_.count())) / 1e9;
  }
  return 0;
}

}  // namespace cutnode::client
