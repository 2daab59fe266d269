// Text on its way to and from a plugin.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "absl/strings/ascii.h"

namespace cutnode::plugin {

inline constexpr size_t kMaxNameBytes = 31;
inline constexpr size_t kMaxErrorBytes = 511;

// What `write(text, size)` writes, cut to `max_bytes`. It has room to overstep a little.
template <class Write>
std::string Written(size_t max_bytes, Write write) {
  std::string text(2 * max_bytes + 2, '\0');
  write(text.data(), max_bytes + 1);
  text.resize(std::min(text.find('\0'), max_bytes));
  return text;
}

// Whether a plugin may be given this text.
inline bool IsPlain(std::string_view text, size_t max_bytes) {
  return text.size() <= max_bytes && std::ranges::all_of(text, absl::ascii_isprint);
}

}  // namespace cutnode::plugin
