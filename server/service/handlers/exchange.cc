#include "service/handlers/exchange.h"

#include <utility>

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
