#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "search/result.h"
#include "service/monitor/record.h"

namespace cutnode::service {

// What is read afresh at each scrape.
struct Readings {
  int running = 0;
  int queued = 0;
  int callers = 0;
  int stuck = 0;
  int threads = 0;
  uint64_t table_bytes = 0;
  double table_fill = 0;
  uint64_t reserved_bytes = 0;
  uint64_t resident_bytes = 0;
};

// Prometheus metrics. Thread-safe.
class Metrics {
 public:
  static std::unique_ptr<Metrics> Create(std::function<Readings()> read);
  virtual ~Metrics() = default;

  // All of them, in the text format that Prometheus scrapes.
  virtual std::string Text() const = 0;
  virtual void CountCall(const CallRecord& call) = 0;
  virtual void CountSearch(StopReason reason, const Counters& counters) = 0;
};

}  // namespace cutnode::service
