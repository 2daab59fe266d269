#include "client/load/report.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <string_view>

#include "client/text/display.h"

namespace cutnode::client {
namespace {

using Json = nlohmann::ordered_json;

struct Percentile {
  const char* key;
  const char* label;
  double share;
};

constexpr Percentile kPercentiles[] = {{"p50", "p50", 0.5},
                                       {"p90", "p90", 0.9},
                                       {"p99", "p99", 0.99},
                                       {"p999", "p99.9", 0.999},
                                       {"max", "max", 1}};

double PerSecond(uint64_t count, const Measurement& seen) {
  return seen.seconds > 0 ? static_cast<double>(count) / seen.seconds : 0;
}

std::string RateText(double rate) {
  return rate < 1000 ? fmt::format("{:.4g}", rate) : FormatCount(std::llround(rate));
}

std::string Heading(const Workload& workload, const Measurement& seen) {
  const std::string loop =
      workload.rate ? fmt::format("open loop at {}/s", RateText(*workload.rate))
                    : fmt::format("closed loop of {}", FormatCount(workload.concurrency, "caller"));
  return fmt::format("{}: {}, {}, {}\n", workload.name, loop,
                     FormatCount(workload.connections, "connection"), FormatSeconds(seen.seconds));
}

// "1,000: 990 OK, 10 cancelled", without the parts that are 0.
std::string Breakdown(uint64_t total, const std::vector<std::pair<std::string, uint64_t>>& parts) {
  std::string text = FormatCount(total);
  std::string_view separator = ": ";
  for (const auto& [name, count] : parts) {
    if (count == 0) continue;
    text += fmt::format("{}{} {}", std::exchange(separator, ", "), FormatCount(count), name);
  }
  return text;
}

std::string CallsText(const Measurement& seen) {
  std::vector<std::pair<std::string, uint64_t>> parts(seen.statuses.begin(), seen.statuses.end());
  parts.emplace_back("cancelled on purpose", seen.cancelled);
  parts.emplace_back("unfinished", seen.unfinished);
  return Breakdown(seen.calls(), parts);
}

std::string AnswersText(const AnswerCounts& answers) {
  return Breakdown(answers.total, {{"right", answers.right},
                                   {"WRONG", answers.wrong},
                                   {"inexact with a legal move", answers.legal_moves},
                                   {"with an ILLEGAL move", answers.illegal_moves},
                                   {"with an unverified move", answers.unverified_moves},
                                   {"cut short by a shutdown", answers.cut_short}});
}

std::string PercentilesText(const Histogram& times) {
  std::vector<std::string> parts;
  for (const Percentile& percentile : kPercentiles) {
    parts.push_back(
        fmt::format("{} {}", percentile.label, FormatSeconds(times.Quantile(percentile.share))));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::string WorkloadText(const Workload& workload, const Measurement& seen) {
  std::string text = Heading(workload, seen);
  const auto row = [&](std::string_view label, const std::string& value) {
    text += fmt::format("  {:<11} {}\n", label, value);
  };
  row("calls", CallsText(seen));
  std::string throughput = RateText(PerSecond(seen.latency.count(), seen)) + " OK calls/s";
  if (workload.call == CallKind::kBatch) {
    throughput += fmt::format(", {} answers/s", RateText(PerSecond(seen.answers.total, seen)));
  }
  row("throughput", throughput);
  if (seen.latency.count() > 0) row("latency", PercentilesText(seen.latency));
  if (seen.failure_latency.count() > 0) row("of failures", PercentilesText(seen.failure_latency));
  if (workload.rate && seen.send_lag.count() > 0) row("send lag", PercentilesText(seen.send_lag));
  if (const uint64_t wanted = seen.calls() - seen.cancelled; workload.deadline && wanted > 0) {
    // Rounded down, so that one late call in many never reads as 100%.
    const uint64_t hundredths = seen.in_time * 10'000 / wanted;
    row("in time", fmt::format("{} of {} ({}.{:02}%)", FormatCount(seen.in_time),
                               FormatCount(wanted), hundredths / 100, hundredths % 100));
  }
  if (seen.answers.total > 0) row("answers", AnswersText(seen.answers));
  for (const auto& [kind, example] : seen.examples)
    row("first", fmt::format("{}: {}", kind, example));
  return text;
}

Json PercentilesJson(const Histogram& times) {
  Json json;  // Null with no samples.
  for (const Percentile& percentile : kPercentiles) {
    if (times.count() > 0) json[percentile.key] = times.Quantile(percentile.share);
  }
  return json;
}

Json WorkloadJson(const Workload& workload, const Measurement& seen) {
  return {{"name", workload.name},
          {"call", kCallNames[static_cast<int>(workload.call)]},
          {"rate", workload.rate ? Json(*workload.rate) : Json()},
          {"concurrency", workload.concurrency},
          {"connections", workload.connections},
          {"seconds", seen.seconds},
          {"calls", seen.calls()},
          {"statuses", seen.statuses},
          {"cancelled", seen.cancelled},
          {"unfinished", seen.unfinished},
          {"in_time", seen.in_time},
          {"ok_per_second", PerSecond(seen.latency.count(), seen)},
          {"answers_per_second", PerSecond(seen.answers.total, seen)},
          {"latency_seconds", PercentilesJson(seen.latency)},
          {"failure_latency_seconds", PercentilesJson(seen.failure_latency)},
          {"send_lag_seconds", PercentilesJson(seen.send_lag)},
          {"answers",
           {{"total", seen.answers.total},
            {"right", seen.answers.right},
            {"wrong", seen.answers.wrong},
            {"legal_moves", seen.answers.legal_moves},
            {"illegal_moves", seen.answers.illegal_moves},
            {"unverified_moves", seen.answers.unverified_moves},
            {"cut_short", seen.answers.cut_short}}},
          {"examples", seen.examples}};
}

}  // namespace

std::string ReportAsText(const LoadPlan& plan, const std::vector<Measurement>& measurements) {
  std::string text;
  for (size_t i = 0; i < measurements.size(); ++i) {
    text += (i > 0 ? "\n" : "") + WorkloadText(plan.workloads[i], measurements[i]);
  }
  return text;
}

std::string ReportAsJson(const LoadPlan& plan, const std::vector<Measurement>& measurements) {
  Json report;
  for (size_t i = 0; i < measurements.size(); ++i) {
    report["workloads"].push_back(WorkloadJson(plan.workloads[i], measurements[i]));
  }
  return report.dump(-1, ' ', /*ensure_ascii=*/true, Json::error_handler_t::replace);
}

}  // namespace cutnode::client
