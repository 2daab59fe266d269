// Seeded random choices of how to search.
#pragma once

#include <fmt/core.h>

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <random>
#include <ranges>
#include <string>
#include <string_view>

#include "search/options.h"

namespace cutnode {

// Unlike the standard distributions, it rolls the same with every library.
class Dice {
 public:
  explicit Dice(uint64_t seed) : random_(seed) {}

  int64_t Between(int64_t least, int64_t most) {
    return least + static_cast<int64_t>(random_() % static_cast<uint64_t>(most - least + 1));
  }
  bool OneIn(int64_t count) { return Between(1, count) == 1; }

  template <class Range>
  auto Pick(const Range& range) {
    return std::begin(range)[Between(0, std::ranges::ssize(range) - 1)];
  }
  template <class T>
  T Pick(std::initializer_list<T> list) {
    return Pick<std::initializer_list<T>>(list);
  }

 private:
  std::mt19937_64 random_;
};

inline constexpr std::array<std::string_view, 5> kDrivers = {"mtdf", "mtdf-plain", "mt-sss",
                                                             "mt-dual", "mtd-bisect"};
inline constexpr int kMostThreads = 16;
inline constexpr size_t kTinyTableBytes = 1024;
inline constexpr size_t kRoomyTableBytes = size_t{1} << 20;

struct Trial {
  std::string_view algorithm = "mtdf";
  SearchOptions options = {.threads = 1};
};

// Close to the value, far from it, or at an end of the range.
inline Value ValueAround(Value truth, Dice& dice) {
  constexpr Bounds kRange{INT32_MIN, INT32_MAX};
  if (dice.OneIn(5)) return dice.Pick<Value>({INT32_MIN, INT32_MIN + 1, INT32_MAX - 1, INT32_MAX});
  return kRange.Clamp(truth + (dice.OneIn(4) ? dice.Between(-99, 99) : dice.Between(-2, 2)));
}

// A way to find the exact value.
inline Trial RandomTrial(Value truth, int most_threads, Dice& dice) {
  Trial trial{.algorithm = dice.Pick(kDrivers)};
  SearchOptions& options = trial.options;
  options.threads = static_cast<int>(dice.Between(1, most_threads));
  options.cold = dice.OneIn(2);
  options.split_everywhere = !dice.OneIn(8);
  options.split_policy =
      dice.Pick({SplitPolicy::kPredicted, SplitPolicy::kEldest, SplitPolicy::kEager});
  if (dice.OneIn(3)) options.parallel_probes = static_cast<int>(dice.Between(1, 5));
  if (dice.OneIn(2)) options.guess = ValueAround(truth, dice);
  return trial;
}

// Adds a window, limits, both or neither.
inline void Restrict(SearchOptions& options, Value truth, Dice& dice) {
  if (dice.OneIn(3)) {
    const Value one = ValueAround(truth, dice);
    const Value other = ValueAround(truth, dice);
    if (one != other) options.window = {std::min(one, other), std::max(one, other)};
  }
  if (dice.OneIn(4)) options.limits.depth = static_cast<int>(dice.Between(1, 8));
  if (dice.OneIn(4)) options.limits.nodes = dice.Between(0, int64_t{1} << dice.Between(1, 12));
  if (dice.OneIn(4)) {
    options.limits.deadline = Clock::now() + std::chrono::microseconds(dice.Between(0, 300));
  }
}

inline std::string Describe(const Trial& trial) {
  const auto text = [](const auto& maybe) { return maybe ? std::to_string(*maybe) : "none"; };
  const SearchOptions& options = trial.options;
  return fmt::format(
      "{} threads={} cold={} everywhere={} policy={} probes={} guess={} window={},{} depth={} "
      "nodes={} timed={}",
      trial.algorithm, options.threads, options.cold, options.split_everywhere,
      static_cast<int>(options.split_policy), options.parallel_probes, text(options.guess),
      options.window.low, options.window.high, text(options.limits.depth),
      text(options.limits.nodes), options.limits.deadline.has_value());
}

}  // namespace cutnode
