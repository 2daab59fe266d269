#include "service/handlers/exchange.h"

#include <utility>

#include "service/handlers/requests.h"
#include "service/monitor/log.h"

namespace cutnode::service {

absl::Status Exchange::Reserve(size_t position_bytes, size_t answer_bytes) {
  lease.reset();
  leased_bytes = MemoryBudget::Need(record.request_bytes, position_bytes) + answer_bytes;
  absl::StatusOr<MemoryBudget::Lease> granted = backend.memory.Reserve(leased_bytes);
  if (!granted.ok()) return granted.status();
  lease = *std::move(granted);
  return absl::OkStatus();
}

absl::Status Exchange::Accept(const Positions& found, const v1::SearchOptions& options) {
  // The most that an answer with a trace or with scored moves takes, while it is unread.
  constexpr size_t kLargeAnswerBytes = size_t{4} << 20;
  absl::StatusOr<SearchRequest> read = ReadOptions(options);
  if (!read.ok()) return read.status();
  positions = found;
  search = *std::move(read);
  if (options.priority() != v1::PRIORITY_UNSPECIFIED) {
    priority = options.priority() == v1::PRIORITY_BULK ? Priority::kBulk : Priority::kInteractive;
  }
  if (options.has_time_limit()) {
    const absl::StatusOr<std::chrono::nanoseconds> limit = ReadTimeLimit(options.time_limit());
    if (!limit.ok()) return limit.status();
    times.time_limit = *limit;
  }
  const bool large = search.trace || search.selection.lists();
  return Reserve(positions.largest_bytes(), large ? kLargeAnswerBytes : 0);
}

absl::StatusOr<SearchRequest> Exchange::FrontRequest(Clock::time_point since) const {
  absl::StatusOr<PositionRequest> position = ReadPosition(positions.front());
  if (!position.ok()) return position.status();
  SearchRequest front = search;
  front.position = *std::move(position);
  front.options.limits.deadline = times.StopAt(since, Clock::now());
  return front;
}

absl::StatusOr<SearchResult> Exchange::SearchFront(const TimeSlice& slice, Clock::time_point since,
                                                   const ProgressCallback& on_progress) {
  absl::StatusOr<SearchRequest> front = FrontRequest(since);
  if (!front.ok()) return front.status();
  std::string game = front->position.game;
  absl::StatusOr<SearchResult> result =
      backend.engine.Search(*std::move(front), slice.stop(), on_progress);
  const bool will_restart = slice.kind() == TimeSlice::Kind::kShort && slice.abandoned();
  if (result.ok() && !will_restart) Count(std::move(game), *result);
  return result;
}

void Exchange::Count(std::string game, const SearchResult& result) {
  const Findings<std::string>& findings = result.findings;
  ++record.searches;
  record.nodes += findings.counters.nodes;
  record.game = std::move(game);
  record.position = result.position;
  record.stop_reason = findings.stop_reason;
  if (backend.metrics != nullptr) {
    backend.metrics->CountSearch(findings.stop_reason, findings.counters);
  }
}

void Exchange::Report() {
  const Clock::time_point now = Clock::now();
  record.seconds = std::chrono::duration<double>(now - times.arrival).count();
  record.status = outbox.status();
  // The caller's own clock runs out first, by the time that the request took to get here.
  const auto& deadline = times.deadline;
  if (absl::IsCancelled(record.status) && deadline &&
      now >= *deadline - (*deadline - times.arrival) / 20) {
    record.status = absl::DeadlineExceededError("");
  }
  if (backend.metrics != nullptr) backend.metrics->CountCall(record);
  LogCall(record);
}

}  // namespace cutnode::service
