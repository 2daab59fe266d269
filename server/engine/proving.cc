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

// In a game that ends in mate, only the ply of a mate puts an end to the lines of a proof.
Window MateWindow(const SearchOptions& options, Bounds found) {
  if (options.mate_limit) return found.exact() ? Window{} : Window{MateIn(*options.mate_limit + 1)};
  if (found.lower >= options.window.high) return {.high = found.lower};
  return found.upper <= options.window.low ? Window{.low = found.upper} : Window{};
}

}  // namespace

absl::StatusOr<proof::Built> ProveFindings(const Position& position, const Job& job,
                                           const Findings<std::string>& findings,
                                           const proof::Budget& budget) {
  const std::optional<Bounds> claim =
      ClaimOf(findings.bounds, position.ends_in_mate() ? MateWindow(job.options, findings.bounds)
                                                       : job.options.window);
  if (!claim) return proof::StoppedError(findings.stop_reason);
  proof::Order order{*claim, budget, job.table, job.pool, job.options, job.stop};
  if (std::optional<uint64_t>& nodes = order.options.limits.nodes) {
    *nodes -= std::min(*nodes, findings.counters.nodes);
  }
  return position.Prove(order);
}

}  // namespace cutnode
