#include <algorithm>
#include <deque>
#include <utility>

#include "client/cli/commands/command.h"
#include "client/cli/console.h"
#include "client/cli/flags/values.h"
#include "client/cli/flags/workload.h"
#include "client/cli/session.h"
#include "client/load/report.h"
#include "client/load/run.h"
#include "client/text/display.h"
#include "common/output_file.h"
#include "common/units.h"

namespace cutnode::client {
namespace {

constexpr char kLoadExamples[] =
    R"(Each --and starts another workload, with its own position, workload and search options.

Examples:
  cutnode load connect4 --file suite.txt --concurrency 4 --cold
  cutnode load generated width=4,depth=8 --rate 500 --plot latency.svg
  cutnode load --call health --rate 100 --and connect4 --deadline 100ms --concurrency 4)";

constexpr std::chrono::seconds kDefaultDuration(10);

// Refusals are among the things to measure, unless there is nothing else.
ExitStatus Assess(const Measurement& seen) {
  if (seen.answers.wrong + seen.answers.illegal_moves > 0) return ExitStatus::kCheckFailed;
  if (seen.statuses.contains("INVALID_ARGUMENT")) return ExitStatus::kBadInput;
  const bool all_failed = seen.latency.count() == 0 && seen.failure_latency.count() > 0;
  return all_failed ? ExitStatus::kNoService : ExitStatus::kDone;
}

class Load : public Command {
 public:
  Syntax Declare() override {
    std::vector<FlagGroup> groups = workloads_.emplace_back().Declare();
    groups.push_back(RunFlags());
    groups.push_back(server_.Declare(/*searches=*/true));
    return {"load", "Load a server, and measure how it answers", std::move(groups), kLoadExamples,
            [this] { return Declare(); }};
  }

  ExitStatus Run(const std::stop_token& interrupt) override {
    if (const absl::Status status = CompletePlan(interrupt); !status.ok()) return Fail(status);
    const absl::StatusOr<std::vector<Measurement>> measurements = Measure(interrupt);
    if (!measurements.ok()) return Fail(measurements.status());

    if (json_) {
      PrintVerbatim(ReportAsJson(plan_, *measurements));
    } else {
      Print(ReportAsText(plan_, *measurements));
    }
    ExitStatus status = ExitStatus::kDone;
    for (const Measurement& seen : *measurements) status = std::max(status, Assess(seen));
    if (plot_.empty()) return status;
    const absl::Status written = WriteFile(plot_, ReportAsSvg(plan_, *measurements));
    return written.ok() ? status : std::max(status, Fail(written));
  }

 private:
  FlagGroup RunFlags() {
    using Time = std::chrono::nanoseconds;
    return {"The whole run",
            {
                {"--duration", "TIME", "How long to send calls (10s, or until all --requests)",
                 PositiveDuration([this](Time time) { plan_.duration = time; })},
                {"--warmup", "TIME", "How long to send calls before that, unmeasured (0)",
                 Parsed(ParseDuration, [this](Time time) { plan_.warmup = time; })},
                {"--drain", "TIME", "How long to wait after that for the last answers (5s)",
                 Parsed(ParseDuration, [this](Time time) { plan_.drain = time; })},
                {"--seed", "N", "Chooses the generated trees and the calls to cancel (1)",
                 InRange(0, 999'999, [this](int seed) { plan_.seed = seed; })},
                {"--retry", "", "Repeat refused and broken calls, as `solve` does", TurnOn(retry_)},
                {"--json", "", "Print the report as one line of JSON", TurnOn(json_)},
                {"--plot", "FILE", "Draw latency by percentile, as SVG", Verbatim(plot_)},
            }};
  }

  absl::Status CompletePlan(const std::stop_token& interrupt) {
    for (const WorkloadFlags& flags : workloads_) {
      absl::StatusOr<Workload> workload =
          flags.Read(SeedOf(plan_, plan_.workloads.size()), interrupt);
      if (!workload.ok()) return workload.status();
      if (std::ranges::count(plan_.workloads, workload->name, &Workload::name) > 0) {
        workload->name += fmt::format(" {}", plan_.workloads.size() + 1);
      }
      if (!workload->max_calls && !plan_.duration) plan_.duration = kDefaultDuration;
      plan_.workloads.push_back(*std::move(workload));
    }
    return plot_.empty() ? absl::OkStatus() : CheckWritable(plot_);
  }

  absl::StatusOr<std::vector<Measurement>> Measure(const std::stop_token& interrupt) const {
    uint32_t threads = 0;
    for (const Workload& workload : plan_.workloads) {
      threads = std::max(threads, workload.options.threads());
    }
    const absl::StatusOr<Session> session = Session::Open(server_, threads, interrupt);
    if (!session.ok()) return session.status();
    Endpoint endpoint = session->endpoint();
    endpoint.retries = retry_ ? Retries{} : Retries{.by_grpc = false, .resumptions = 0};

    StatusLine status("connecting");
    absl::StatusOr<std::vector<Measurement>> measurements =
        RunLoad(plan_, endpoint, interrupt,
                [&](uint64_t calls) { status.Set(FormatCount(calls, "call")); });
    if (!measurements.ok()) return session->Explain(measurements.status());
    return measurements;
  }

  std::deque<WorkloadFlags> workloads_;  // The setters point into it.
  LoadPlan plan_;
  ServerFlags server_;
  bool retry_ = false;
  bool json_ = false;
  std::string plot_;
};

}  // namespace

std::unique_ptr<Command> MakeLoad() { return std::make_unique<Load>(); }

}  // namespace cutnode::client
