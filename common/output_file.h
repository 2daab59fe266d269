// Files that a program writes. Each appears whole or not at all, keeps the mode of the one that it
// replaces, and is never one of the program's inputs. Errors are InvalidArgument. Thread-safe.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace cutnode {

// From now on this file is not written, under any of its names. "-" is standard input.
void ProtectInput(const std::string& path);

// For before the work that the file is to hold. Changes nothing.
absl::Status CheckWritable(const std::string& path);

// Writes beside `path` and then renames. A link is followed, and a device or a pipe is written to.
absl::Status WriteFile(const std::string& path, std::string_view bytes);

// Makes the folder and its parents, unless it is there, and sees that it can be written.
absl::Status MakeFolder(const std::string& path);

}  // namespace cutnode
