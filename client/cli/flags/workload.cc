#include "client/cli/flags/workload.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "client/cli/flags/search.h"
#include "client/cli/flags/values.h"
#include "client/formats/position_file.h"
#include "client/text/interrupted.h"

namespace cutnode::client {
namespace {

constexpr int kOpenLoopCallers = 256;
constexpr int kDefaultConnections = 4;

}  // namespace

std::vector<FlagGroup> WorkloadFlags::Declare() {
  using Time = std::chrono::nanoseconds;
  Workload& w = workload_;
  FlagGroup position = position_.Declare();
  position.flags.front().required = false;  // A health check has no game.
  FlagGroup workload{
      "Workload",
      {
          {"--call", "NAME", "search (the default), watch, batch, describe or health",
           OneOf({std::begin(kCallNames), std::end(kCallNames)},
                 [&w](int index) { w.call = static_cast<CallKind>(index); })},
          {"--batch-size", "N", "Positions in a batch (100)",
           InRange(1, 1'000'000, [&w](int size) { w.batch_size = size; })},
          {"--rate", "N", "Send N calls a second, whatever the answers do: an open loop",
           InRange(0.001, 1e6, [&w](double rate) { w.rate = rate; })},
          {"--concurrency", "N", "Calls at once (1; with --rate, at most 256)",
           InRange(1, 10'000, [this](int callers) { concurrency_ = callers; })},
          {"--connections", "N", "Connections that the calls take in turn (up to 4)",
           InRange(1, 1000, [this](int connections) { connections_ = connections; })},
          {"--requests", "N", "Stop after N measured calls",
           InRange<uint64_t>(1, INT64_MAX, [&w](uint64_t calls) { w.max_calls = calls; })},
          {"--deadline", "TIME", "Each call's gRPC deadline",
           PositiveDuration([&w](Time time) { w.deadline = time; })},
          {"--cancel", "SHARE", "Cancel this share of the calls, from 0 to 1",
           InRange(0.0, 1.0, [&w](double share) { w.cancel_share = share; })},
          {"--cancel-within", "TIME",
           "Each at a random time up to this long after it is sent (100ms)",
           PositiveDuration([&w](Time time) { w.cancel_within = time; })},
          {"--name", "NAME", "The workload's name in the report",
           Text([&w](std::string name) { w.name = std::move(name); })},
      }};
  return {std::move(position), std::move(workload), SearchFlags(w.options)};
}

absl::StatusOr<Workload> WorkloadFlags::Read(uint64_t seed, const std::stop_token& stop) const {
  Workload workload = workload_;
  workload.concurrency = concurrency_.value_or(workload.rate ? kOpenLoopCallers : 1);
  workload.connections = connections_.value_or(std::min(workload.concurrency, kDefaultConnections));
  if (workload.name.empty()) workload.name = kCallNames[static_cast<int>(workload.call)];
  if (workload.call == CallKind::kHealth) return workload;

  if (position_.game.empty()) {
    return absl::InvalidArgumentError("a workload needs a GAME, or --call health");
  }
  absl::StatusOr<std::vector<v1::Position>> list = ReadPositions(stop);
  if (!list.ok()) return list.status();
  workload.positions = Positions(*std::move(list), seed);
  return workload;
}

absl::StatusOr<std::vector<v1::Position>> WorkloadFlags::ReadPositions(
    const std::stop_token& stop) const {
  std::vector<v1::Position> list;
  if (!position_.NamesList()) {
    absl::StatusOr<v1::Position> position = position_.Single(stop);
    if (!position.ok()) return position.status();
    list.push_back(*std::move(position));
    return list;
  }
  absl::StatusOr<PositionFile> file = position_.OpenList(stop);
  if (!file.ok()) return file.status();
  for (std::vector<Line> chunk; !(chunk = file->NextChunk()).empty();) {
    for (Line& line : chunk) {
      if (!line.text.ok()) return AtLine(file->name(), line.number, line.text.status());
      list.push_back(position_.From(*std::move(line.text)));
    }
  }
  if (stop.stop_requested()) return Interrupted();
  if (!file->status().ok()) return file->status();
  return list;
}

}  // namespace cutnode::client
