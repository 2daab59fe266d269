#pragma once

#include <string>
#include <string_view>

#include "absl/status/status.h"

namespace cutnode {

// A user's text, fit for a message: in quotes, cut to a few dozen characters, and with control
// characters and invalid UTF-8 escaped.
std::string Quote(std::string_view text);

// `text` with a question mark for each byte of a control character or of invalid UTF-8.
std::string Printable(std::string_view text);

// `error` with "place: " before its message.
absl::Status Prefixed(std::string_view place, const absl::Status& error);

}  // namespace cutnode
