// All that a plugin says of one state, so that two askings can be compared.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "games/plugin/notation.h"

namespace cutnode::plugin {

// By the name of the function.
struct Answers {
  std::map<std::string_view, std::string> said;
  std::map<std::string_view, std::string_view> trespasses;  // Where it wrote, and may not have.
};

// Calls every function on a copy of `state`, with every legal move. The stack, and the bytes after
// the copy, hold `litter`, which a sound plugin never notices. Thread-safe.
Answers AskAbout(const NamedRules& named, const Rules::State& state, char litter);

}  // namespace cutnode::plugin
