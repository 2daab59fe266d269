#include "games/words.h"

#include <algorithm>
#include <charconv>

#include "absl/strings/str_replace.h"

namespace cutnode {

void Warn(Warnings& warnings, std::string warning) {
  constexpr size_t kMaxWarnings = 10;
  if (warnings.size() > kMaxWarnings || std::ranges::count(warnings, warning) > 0) return;
  if (warnings.size() == kMaxWarnings) warning = "there are more warnings than these";
  warnings.push_back(std::move(warning));
}

std::string PlainText(std::string_view text) {
  return absl::StrReplaceAll({text.data(), text.size()}, {{"\ufeff", ""},
                                                          {"\u200b", ""},
                                                          {"\u200e", ""},
                                                          {"\ufe0e", ""},
                                                          {"\ufe0f", ""},
                                                          {"\u00a0", " "},
                                                          {"\u2009", " "},
                                                          {"\u202f", " "},
                                                          {"\u3000", " "},
                                                          {"\u2010", "-"},
                                                          {"\u2011", "-"},
                                                          {"\u2013", "-"},
                                                          {"\u2212", "-"},
                                                          {"\r\n", "\n"},
                                                          {"\r", "\n"}});
}

std::vector<std::string_view> SplitWords(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  for (size_t at = 0; (at = text.find_first_not_of(separators, at)) != std::string_view::npos;) {
    words.push_back(text.substr(at, text.find_first_of(separators, at) - at));
    at += words.back().size();
  }
  return words;
}

std::optional<int> ParseWhole(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  const std::string_view rest(end, text.data() + text.size());
  // "4.000" may be thousands.
  const bool whole = rest.empty() || rest == "." || rest == ".0" || rest == ".00";
  return error == std::errc() && whole ? std::optional(number) : std::nullopt;
}

std::string TakeSideToMove(std::string& text) {
  for (const std::string_view phrase : {" to move", " to play"}) {
    const size_t at = text.find(phrase);
    if (at == std::string::npos || at == 0) continue;
    const size_t start = text.find_last_of(" \t\n,;]", at - 1) + 1;
    std::string side = text.substr(start, at - start);
    size_t end = at + phrase.size();
    if (end < text.size() && (text[end] == '.' || text[end] == ':')) ++end;
    text.erase(start, end - start);
    return side;
  }
  return "";
}

}  // namespace cutnode
