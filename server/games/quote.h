#pragma once

#include <string>
#include <string_view>

namespace cutnode {

// A user's text, fit for a message: in quotes, cut to a few dozen characters, and with control
// characters and invalid UTF-8 escaped.
std::string Quote(std::string_view text);

}  // namespace cutnode
