// What a caller asks of one search.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "search/value.h"

namespace cutnode {

class Book;

using Clock = std::chrono::steady_clock;

// How the test values are chosen.
enum class Driver : uint8_t { kMtdf, kMtdfPlain, kMtSss, kMtDual, kMtdBisect };

// When a node's younger children are offered to other threads.
enum class SplitPolicy : uint8_t {
  kPredicted,  // As the node's predicted type allows: see SplitRule.
  kEldest,     // After the eldest, whatever the node's type.
  kEager,      // At once.
};

enum class StopReason : uint8_t {
  kRunning,
  kSolved,
  kWindow,
  kDepth,
  kTime,
  kNodes,
  kShutdown,
  kCancelled,
  kMemory,  // Of an algorithm that holds a tree.
  kNoMate,  // Within the mate limit.
};

// Stops a search from any thread. The first reason given stands.
class StopSignal {
 public:
  void Stop(StopReason reason) {
    StopReason running = StopReason::kRunning;
    reason_.compare_exchange_strong(running, reason, std::memory_order_relaxed);
  }
  StopReason reason() const { return reason_.load(std::memory_order_relaxed); }
  bool stopped() const { return reason() != StopReason::kRunning; }

 private:
  std::atomic<StopReason> reason_ = StopReason::kRunning;
};

struct Limits {
  std::optional<Clock::time_point> deadline;
  std::optional<int> depth;
  std::optional<uint64_t> nodes;
  const std::atomic<bool>* abandoned = nullptr;  // Cancels the search once it is true.
};

// Fail-soft: only a value strictly between the ends is found exactly.
struct Window {
  Value low = -kInfinity;
  Value high = kInfinity;

  bool Excludes(Bounds bounds) const { return bounds.upper <= low || bounds.lower >= high; }
  // The same window as the opponent sees it.
  Window operator-() const { return {-high, -low}; }
  bool operator==(const Window&) const = default;
};

struct SearchOptions {
  std::optional<Value> guess;
  Window window;
  Limits limits;
  int threads = 0;  // At most this many; 0 is as many as the pool has.
  bool cold = false;
  SplitPolicy split_policy = SplitPolicy::kPredicted;
  int parallel_probes = 0;  // 0 is the default.
  // Shares even the smallest subtrees and polls at every node: slow, but it exercises the
  // scheduler on trees small enough for an oracle.
  bool split_everywhere = false;
  size_t max_line = SIZE_MAX;  // The most moves of a line that are wanted.
  const Book* book = nullptr;  // Of this game and board, if one is to be used.
};

}  // namespace cutnode
