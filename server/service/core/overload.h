// Refusals that tell the caller whether and when to try again.
#pragma once

#include <optional>
#include <string>

#include "absl/status/status.h"

namespace cutnode::service {

// ResourceExhausted for now. The pause is random, so that those refused together return apart.
absl::Status OverloadedError(const std::string& message);
// ResourceExhausted for good: this server will never take the request.
absl::Status OversizedError(const std::string& message);
absl::Status OutOfMemoryError();
absl::Status DrainingError();
// The same refusal for a call that has answered in part. Clients resume after Unavailable.
absl::Status AsResumable(const absl::Status& refusal);

// The value of gRPC's retry pushback trailer: milliseconds to wait, or "-1" for no retry.
std::optional<std::string> RetryPushback(const absl::Status& status);

}  // namespace cutnode::service
