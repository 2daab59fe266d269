#include "proof/prove.h"

#include <chrono>

#include "absl/cleanup/cleanup.h"
#include "search/team.h"

namespace cutnode::proof {

absl::Status StoppedError(StopReason reason) {
  switch (reason) {
    case StopReason::kTime:
      return absl::DeadlineExceededError("the time ran out before the proof was complete");
    case StopReason::kNodes:
      return absl::FailedPreconditionError("the node limit was met before the proof was complete");
    case StopReason::kDepth:
      return absl::FailedPreconditionError(
          "the value is not proven within the depth limit; leave the limit out");
    case StopReason::kMemory:
      return absl::FailedPreconditionError("the algorithm ran out of memory; use the default one");
    case StopReason::kShutdown:
      return absl::UnavailableError("the server shut down before the proof was complete");
    default:
      return absl::CancelledError("the proof was cancelled");
  }
}

absl::StatusOr<Built> WithTeam(const Order& order, int grain,
                               absl::FunctionRef<absl::StatusOr<Built>(Worker&, SplitRule)> build) {
  const Clock::time_point start = Clock::now();
  const auto team = std::make_shared<Team>(order.pool, order.options, order.stop, grain);
  const absl::Cleanup disband = [&] { team->Disband(); };
  Worker worker(*team, 0, team->offers(0));
  absl::StatusOr<Built> built = build(worker, {order.options, team->size(), grain});
  if (absl::IsAborted(built.status())) return StoppedError(team->stop_reason());
  if (built.ok()) built->seconds = std::chrono::duration<double>(Clock::now() - start).count();
  return built;
}

}  // namespace cutnode::proof
