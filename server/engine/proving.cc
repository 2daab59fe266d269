#include "engine/proving.h"

#include <algorithm>
#include <optional>

namespace cutnode {
namespace {

// A fail-soft bound depends on what the table held, and may need a far larger proof than the
// window's end does.
std::optional<Bounds> ClaimOf(Bounds found, Window window) {
  if (found.lower >= window.high) return Bounds{.lower = window.high};
  if (found.upper <= window.low) return Bounds{.upper = window.low};
  return found.exact() ? std::optional(found) : std::nullopt;
}

}  // namespace

absl::StatusOr<proof::Built> ProveFindings(const Position& position, const Job& job,
                                           const Findings<std::string>& findings,
                                           const proof::Budget& budget) {
  const std::optional<Bounds> claim = ClaimOf(findings.bounds, job.options.window);
  if (!claim) return proof::StoppedError(findings.stop_reason);
  proof::Order order{*claim, budget, job.table, job.pool, job.options, job.stop};
  if (std::optional<uint64_t>& nodes = order.options.limits.nodes) {
    *nodes -= std::min(*nodes, findings.counters.nodes);
  }
  return position.Prove(order);
}

}  // namespace cutnode
