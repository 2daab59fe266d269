// What someone may have meant, who typed a command or an option that does not exist.
#pragma once

#include <string>
#include <vector>

#include "client/cli/parser/parser.h"

namespace cutnode::client {

// The name that a slip or two would turn into `word`, or that alone starts with it. Else empty.
std::string NearestName(const std::string& word, const std::vector<std::string>& names);

// Advice for a command line whose first word is no command. Empty if there is none.
std::string SuggestCommand(const Program& program, const std::vector<std::string>& words);

}  // namespace cutnode::client
