// What notations do to typed text. Debian's Abseil takes no std::string_view.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/ascii.h"

namespace cutnode {

// The slips that a reader has mended, and the doubts that it had: a sentence each.
using Warnings = std::vector<std::string>;

template <class... Args>
absl::Status Invalid(fmt::format_string<Args...> format, Args&&... args) {
  return absl::InvalidArgumentError(fmt::format(format, std::forward<Args>(args)...));
}

// Says nothing twice, and only so much about one text.
void Warn(Warnings& warnings, std::string warning);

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

inline bool Holds(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

inline bool HoldsAny(std::string_view text, std::string_view letters) {
  return text.find_first_of(letters) != std::string_view::npos;
}

inline bool HoldsOnly(std::string_view text, std::string_view letters) {
  return text.find_first_not_of(letters) == std::string_view::npos;
}

inline constexpr std::string_view kDigits = "0123456789";

// `text` with what editors and chats slip in made plain: byte-order marks, invisible and no-break
// spaces, typographic dashes, emoji's variation selectors, and line ends other than LF.
std::string PlainText(std::string_view text);

// The pieces between `separators`, without the empty ones.
std::vector<std::string_view> SplitWords(std::string_view text, std::string_view separators);

// "2", "+2", "-2", and as a spreadsheet or NumPy may write it, "2." or "2.00".
std::optional<int> ParseWhole(std::string_view text);

// Takes "X to move" or "Black to play" out of `text`, which is in lower case. Gives who it is, or
// nothing.
std::string TakeSideToMove(std::string& text);

}  // namespace cutnode
