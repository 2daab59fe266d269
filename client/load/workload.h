// What a load test sends, and what it saw.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "client/load/histogram.h"
#include "client/load/positions.h"
#include "cutnode/v1/search.pb.h"

namespace cutnode::client {

enum class CallKind { kSearch, kWatch, kBatch, kDescribe, kHealth };
inline constexpr const char* kCallNames[] = {"search", "watch", "batch", "describe", "health"};

// One kind of call, from callers of its own.
struct Workload {
  std::string name;
  CallKind call = CallKind::kSearch;
  Positions positions;
  v1::SearchOptions options;
  int batch_size = 100;

  // Calls a second, sent on schedule whatever the answers do: an open loop. Without it, each
  // caller sends its next call when its last has ended: a closed loop.
  std::optional<double> rate;
  int concurrency = 1;
  int connections = 1;
  std::optional<uint64_t> max_calls;

  std::optional<std::chrono::nanoseconds> deadline;
  double cancel_share = 0;
  std::chrono::nanoseconds cancel_within = std::chrono::milliseconds(100);
};

struct AnswerCounts {
  uint64_t total = 0;
  uint64_t right = 0;
  uint64_t wrong = 0;
  uint64_t cut_short = 0;  // By a server's shutdown.
  // Answers that are not exact, by what became of their move.
  uint64_t legal_moves = 0;
  uint64_t illegal_moves = 0;
  uint64_t unverified_moves = 0;
};

// Of the calls that were due after the warm-up. A wrong answer counts even before that.
struct Measurement {
  double seconds = 0;
  std::map<std::string, uint64_t> statuses;  // By the name of the gRPC code.
  uint64_t cancelled = 0;                    // On purpose; not among the statuses.
  uint64_t unfinished = 0;                   // Unsent or unanswered at the end; nor are these.
  uint64_t in_time = 0;                      // OK, and within the deadline.
  AnswerCounts answers;
  // All from the time that a call was due.
  Histogram latency;  // Of calls that ended OK.
  Histogram failure_latency;
  Histogram send_lag;
  // The first example of each kind of trouble.
  std::map<std::string, std::string> examples;

  uint64_t ended() const { return latency.count() + failure_latency.count(); }
  uint64_t calls() const { return ended() + cancelled + unfinished; }
};

}  // namespace cutnode::client
