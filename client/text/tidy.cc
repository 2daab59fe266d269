#include "client/text/tidy.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "common/utf8.h"

namespace cutnode::client {
namespace {

constexpr std::pair<std::string_view, std::string_view> kLookalikes[] = {
    {"\ufeff", ""},  {"\u200b", ""},  {"\u200e", ""},  {"\u00a0", " "}, {"\u2009", " "},
    {"\u202f", " "}, {"\u3000", " "}, {"\u2212", "-"}, {"\u2013", "-"}};

// NUL and Ctrl-Z, with which some programs end a file.
constexpr std::string_view kTerminators("\0\x1a", 2);

// The string in double quotes that starts `text`; all of it if the quote is never closed.
std::string_view QuotedPrefix(std::string_view text) {
  size_t at = 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return text.substr(0, at + 1);
}

bool StartsComment(std::string_view before, std::string_view rest) {
  if (rest.front() != '#') return false;
  rest.remove_prefix(rest.starts_with("#-") ? 2 : 1);
  const bool number_follows = !rest.empty() && absl::ascii_isdigit(rest.front());
  return Trim(before).empty() || (absl::ascii_isspace(before.back()) && !number_follows);
}

// What the start of `text` is, and what stands for it.
std::pair<std::string_view, std::string_view> NextPiece(std::string_view text) {
  if (text.front() == '"') return {QuotedPrefix(text), QuotedPrefix(text)};
  for (const auto& lookalike : kLookalikes) {
    if (text.starts_with(lookalike.first)) return lookalike;
  }
  const auto is_special = [](char c) { return c == '"' || c == '#' || !absl::ascii_isascii(c); };
  const std::string_view plain(text.begin(),
                               std::find_if(text.begin() + 1, text.end(), is_special));
  return {plain, plain};
}

}  // namespace

absl::StatusOr<std::string> Tidy(std::string_view line) {
  line = line.substr(0, line.find_last_not_of(kTerminators) + 1);
  std::string tidy;
  tidy.reserve(line.size());
  while (!line.empty() && !StartsComment(tidy, line)) {
    const auto [piece, replacement] = NextPiece(line);
    tidy += replacement;
    line.remove_prefix(piece.size());
  }
  if (!IsUtf8(tidy) || tidy.find('\0') != std::string::npos) {
    return absl::InvalidArgumentError("this is not text in UTF-8 or UTF-16; save it as UTF-8");
  }
  return tidy;
}

std::string_view Trim(std::string_view text) {
  while (!text.empty() && absl::ascii_isspace(text.front())) text.remove_prefix(1);
  while (!text.empty() && absl::ascii_isspace(text.back())) text.remove_suffix(1);
  return text;
}

std::string UnquoteCells(std::string_view row) {
  std::string cells(row);
  if (!row.starts_with('"') || std::ranges::count(row, '"') % 2 != 0) return cells;
  const std::string_view inside = row.substr(1, row.size() - 2);
  const std::string unescaped = absl::StrReplaceAll(std::string(inside), {{"\"\"", ""}});
  if (row.ends_with('"') && unescaped.find('"') == std::string::npos) {
    return absl::StrReplaceAll(std::string(inside), {{"\"\"", "\""}});
  }
  const auto is_whole = [](std::string_view word) {
    return std::ranges::count(word, '"') % 2 == 0;
  };
  if (std::ranges::all_of(SplitList(row), is_whole)) std::erase(cells, '"');
  return cells;
}

std::vector<std::string> SplitList(std::string_view text) {
  return absl::StrSplit(absl::string_view(text.data(), text.size()), absl::ByAnyChar(" \t\r\n,;"),
                        absl::SkipEmpty());
}

}  // namespace cutnode::client
