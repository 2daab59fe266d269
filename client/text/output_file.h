// Files that the client writes. Errors are InvalidArgument.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace cutnode::client {

// For before the work that the file is to hold. Changes nothing.
absl::Status CheckWritable(const std::string& path);

absl::Status WriteFile(const std::string& path, std::string_view bytes);

}  // namespace cutnode::client
