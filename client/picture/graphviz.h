// Picture files, by way of Graphviz's dot. Errors are InvalidArgument, and name the mend.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace cutnode::client {

// For before the search: whether WritePicture will work. Changes nothing.
absl::Status CheckPicture(const std::string& path);

// The ending of `path` gives the format: .svg, .png, or .dot for `dot` as it is.
absl::Status WritePicture(const std::string& path, std::string_view dot);

}  // namespace cutnode::client
