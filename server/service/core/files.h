#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace cutnode::service {

// The whole of a file of at most 1 MiB, which may be a pipe. An error names it and the cause.
absl::StatusOr<std::string> ReadSmallFile(const std::string& path);

// Text that is meant to be ASCII, however it was saved: without a byte-order mark, and narrowed
// if it was UTF-16. Other characters become bytes above 127.
std::string AsPlainText(std::string_view saved);

}  // namespace cutnode::service
