// What notations do to typed text. Debian's Abseil takes no std::string_view.
#pragma once

#include <string>
#include <string_view>

#include "absl/strings/ascii.h"

namespace cutnode {

inline std::string_view Trimmed(std::string_view text) {
  const absl::string_view trimmed = absl::StripAsciiWhitespace({text.data(), text.size()});
  return {trimmed.data(), trimmed.size()};
}

inline std::string Lowered(std::string_view text) {
  return absl::AsciiStrToLower({text.data(), text.size()});
}

// In either letter case.
inline bool StartsWithWord(std::string_view text, std::string_view word) {
  return Lowered(text.substr(0, word.size())) == Lowered(word);
}

}  // namespace cutnode
