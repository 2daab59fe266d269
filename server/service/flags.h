#pragma once

#include <optional>

#include "absl/status/statusor.h"
#include "service/settings.h"

namespace cutnode::service {

// Reads the command line and the environment. Gives nothing after printing the help or version.
absl::StatusOr<std::optional<Settings>> ReadFlags(int argc, char** argv);

}  // namespace cutnode::service
