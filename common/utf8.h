#pragma once

#include <cstddef>
#include <string_view>

namespace cutnode {

struct Character {
  char32_t code = 0;
  size_t bytes = 0;  // 0 if the text does not start with valid UTF-8.

  // Whether it is valid, and no control character that could command a terminal.
  bool printable() const { return code >= 0x20 && (code < 0x7f || code >= 0xa0); }
};

// `text` must not be empty.
Character FirstCharacter(std::string_view text);

bool IsUtf8(std::string_view text);

}  // namespace cutnode
