// A load test's results. `measurements` has one entry for each of the plan's workloads.
#pragma once

#include <string>
#include <vector>

#include "client/load/run.h"

namespace cutnode::client {

std::string ReportAsText(const LoadPlan& plan, const std::vector<Measurement>& measurements);
// On one line.
std::string ReportAsJson(const LoadPlan& plan, const std::vector<Measurement>& measurements);
// Latency by percentile, a curve a workload.
std::string ReportAsSvg(const LoadPlan& plan, const std::vector<Measurement>& measurements);

}  // namespace cutnode::client
