#pragma once

#include "absl/status/status.h"

namespace cutnode::client {

// Where several apply, the greatest counts.
enum class ExitStatus {
  kDone = 0,
  kCheckFailed = 1,
  kBadInput = 2,
  kNoService = 3,
  kInterrupted = 130,
};

inline ExitStatus ExitStatusOf(const absl::Status& status) {
  if (status.ok()) return ExitStatus::kDone;
  return absl::IsInvalidArgument(status) ? ExitStatus::kBadInput : ExitStatus::kNoService;
}

}  // namespace cutnode::client
