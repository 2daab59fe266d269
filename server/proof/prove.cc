#include "proof/prove.h"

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

}  // namespace cutnode::proof
