#include "service/monitor/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

#include <utility>
#include <vector>

namespace cutnode::service {
namespace {

using prometheus::Counter;
using prometheus::Family;
using prometheus::Histogram;

prometheus::MetricFamily Gauge(const char* name, const char* help, auto value) {
  prometheus::ClientMetric metric;
  metric.gauge.value = static_cast<double>(value);
  return {name, help, prometheus::MetricType::Gauge, {metric}};
}

std::vector<prometheus::MetricFamily> Gauges(const Readings& now) {
  return {
      Gauge("cutnode_running_searches", "Calls that hold a search slot.", now.running),
      Gauge("cutnode_queued_searches", "Calls that wait for a search slot.", now.queued),
      Gauge("cutnode_callers", "Callers who have searches under way.", now.callers),
      Gauge("cutnode_stuck_calls", "Calls whose thread does not return.", now.stuck),
      Gauge("cutnode_threads", "Threads that searches share.", now.threads),
      Gauge("cutnode_table_bytes", "The size of the table.", now.table_bytes),
      Gauge("cutnode_table_fill_ratio", "The share of the table in use.", now.table_fill),
      Gauge("cutnode_request_memory_bytes", "Memory set aside for calls.", now.reserved_bytes),
      Gauge("process_resident_memory_bytes", "Memory that the server holds.", now.resident_bytes),
  };
}

class PrometheusMetrics final : public Metrics {
 public:
  explicit PrometheusMetrics(std::function<Readings()> read) : read_(std::move(read)) {
    for (size_t reason = 1; reason < searches_by_reason_.size(); ++reason) {
      searches_by_reason_[reason] = &searches_.Add({{"stop_reason", kStopReasonNames[reason]}});
    }
  }

  std::string Text() const override {
    const prometheus::TextSerializer text;
    return text.Serialize(registry_->Collect()) + text.Serialize(Gauges(read_()));
  }

  void CountCall(const CallRecord& call) override {
    const std::string method(call.method);
    requests_.Add({{"method", method}, {"code", absl::StatusCodeToString(call.status.code())}})
        .Increment();
    latency_.Add({{"method", method}}, seconds_).Observe(call.seconds);
    if (call.queue_seconds) {
      queue_wait_.Add({{"priority", std::string(call.priority)}}, seconds_)
          .Observe(*call.queue_seconds);
    }
  }

  void CountSearch(StopReason reason, const Counters& counters) override {
    if (Counter* searches = searches_by_reason_[static_cast<size_t>(reason)]) searches->Increment();
    nodes_.Increment(static_cast<double>(counters.nodes));
    lookups_.Increment(static_cast<double>(counters.table_lookups));
    hits_.Increment(static_cast<double>(counters.table_hits));
  }

 private:
  Family<Counter>& NewCounter(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(*registry_);
  }
  Family<Histogram>& NewHistogram(const char* name, const char* help) {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(*registry_);
  }

  const Histogram::BucketBoundaries seconds_ = {0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005,
                                                0.01,   0.025,   0.05,   0.1,   0.25,   0.5,
                                                1,      2.5,     5,      10,    30,     60};
  std::shared_ptr<prometheus::Registry> registry_ = std::make_shared<prometheus::Registry>();
  Family<Counter>& requests_ = NewCounter("cutnode_requests_total", "Calls that have ended.");
  Family<Histogram>& latency_ =
      NewHistogram("cutnode_request_duration_seconds", "From a call's arrival to its end.");
  Family<Histogram>& queue_wait_ =
      NewHistogram("cutnode_queue_wait_seconds", "How long calls waited for a search slot.");
  Family<Counter>& searches_ = NewCounter("cutnode_searches_total", "Searches that have ended.");
  std::array<Counter*, kStopReasonNames.size()> searches_by_reason_{};
  Counter& nodes_ = NewCounter("cutnode_nodes_total", "Positions visited.").Add({});
  Counter& lookups_ = NewCounter("cutnode_table_lookups_total", "Table look-ups.").Add({});
  Counter& hits_ = NewCounter("cutnode_table_hits_total", "Look-ups that hit.").Add({});
  std::function<Readings()> read_;
};

}  // namespace

std::unique_ptr<Metrics> Metrics::Create(std::function<Readings()> read) {
  return std::make_unique<PrometheusMetrics>(std::move(read));
}

}  // namespace cutnode::service
