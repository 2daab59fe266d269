// Files that appear whole or not at all. Errors are InvalidArgument.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace cutnode::client {

// Writes beside `path` and then renames, so a failure leaves what was there. A link is followed,
// and a device or a pipe is written to.
absl::Status ReplaceFile(const std::string& path, std::string_view bytes);

// Makes the folder and its parents, unless it is there, and sees that it can be written.
absl::Status MakeFolder(const std::string& path);

}  // namespace cutnode::client
