#include "client/load/histogram.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

namespace cutnode::client {
namespace {

TEST(Histogram, IsWithinABucketAboveTheSortedSamples) {
  std::mt19937_64 random(1);
  for (const size_t count : {1, 2, 100, 1000, 12'345}) {
    Histogram histogram;
    std::vector<int64_t> samples(count);
    for (int64_t& sample : samples) {
      sample = std::llround(std::exp(std::uniform_real_distribution(5.0, 28.0)(random)));
      histogram.Add(std::chrono::nanoseconds(sample));
    }
    std::ranges::sort(samples);
    for (const size_t thousandths : {1, 70, 500, 900, 990, 999, 1000}) {
      const double truth = static_cast<double>(samples[(thousandths * count - 1) / 1000]) / 1e9;
      const double quantile = histogram.Quantile(static_cast<double>(thousandths) / 1000);
      EXPECT_GE(quantile, truth * (1 - 1e-12)) << count << " samples, " << thousandths;
      EXPECT_LE(quantile, truth * 1.005) << count << " samples, " << thousandths;
    }
    EXPECT_EQ(histogram.Quantile(1), static_cast<double>(samples.back()) / 1e9);
  }
}

TEST(Histogram, TakesNoSamplesAndTimesOfZero) {
  Histogram histogram;
  EXPECT_EQ(histogram.Quantile(0.5), 0);
  histogram.Add({});
  EXPECT_EQ(histogram.count(), 1);
  EXPECT_EQ(histogram.Quantile(0.5), 0);
}

}  // namespace
}  // namespace cutnode::client
