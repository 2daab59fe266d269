// --plugin and --check-plugin. Both come before any other thread.
//
// A plugin that crashes or hangs while it is checked ends the process, with a line that says where.
#pragma once

#include <string>
#include <vector>

#include "absl/status/statusor.h"

namespace cutnode::service {

// Adds each library's game to the engine, and checks it briefly.
absl::Status LoadPlugins(const std::vector<std::string>& paths);

// Checks one library in full, and prints what it finds. Returns whether that is no fault.
absl::StatusOr<bool> CheckPlugin(const std::string& path);

}  // namespace cutnode::service
