#pragma once

#include <string>

#include "absl/status/statusor.h"

namespace cutnode::service {

// The whole of a file of at most 1 MiB, which may be a pipe. An error names it and the cause.
absl::StatusOr<std::string> ReadSmallFile(const std::string& path);

}  // namespace cutnode::service
