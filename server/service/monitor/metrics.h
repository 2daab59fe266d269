#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "absl/status/statusor.h"
#include "search/result.h"
#include "service/host/address.h"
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

// Prometheus metrics, served over HTTP for as long as this lives. Thread-safe.
class Metrics {
 public:
  static absl::StatusOr<std::unique_ptr<Metrics>> Serve(const Address& address,
                                                        std::function<Readings()> read);
  virtual ~Metrics() = default;

  virtual int port() const = 0;
  virtual void CountCall(const CallRecord& call) = 0;
  virtual void CountSearch(StopReason reason, const Counters& counters) = 0;
};

}  // namespace cutnode::service
