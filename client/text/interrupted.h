#pragma once

#include "absl/status/status.h"

namespace cutnode::client {

// The error of work that its caller stopped, which needs no message.
inline absl::Status Interrupted() { return absl::CancelledError("interrupted"); }

}  // namespace cutnode::client
