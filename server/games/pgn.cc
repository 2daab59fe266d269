#include "games/pgn.h"

#include <algorithm>
#include <utility>

#include "games/quote.h"

namespace cutnode::pgn {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

// None is the end of a later one.
constexpr std::pair<std::string_view, int> kResults[] = {
    {"1-0", 1},     {"1:0", 1}, {"0-1", -1}, {"0:1", -1}, {"1/2-1/2", 0}, {"1/2:1/2", 0},
    {"0.5-0.5", 0}, {"½-½", 0}, {"½:½", 0},  {"1/2", 0},  {"½", 0}};

void SkipPast(std::string_view& text, char end) {
  text.remove_prefix(std::min(text.find(end), text.size() - 1) + 1);
}

size_t NameEnd(std::string_view text, size_t start) {
  while (start < text.size() && (absl::ascii_isalnum(text[start]) || text[start] == '_')) ++start;
  return start;
}

// Whether `text` starts like [Name ".
bool StartsTag(std::string_view text) {
  if (!text.starts_with('[')) return false;
  const size_t name_end = NameEnd(text, 1);
  const size_t quote = text.find_first_not_of(" \t", name_end);
  return name_end > 1 && quote != kNowhere && quote > name_end && text[quote] == '"';
}

// The place of the bracket that follows a closing quote, or else of the next tag, or else the end.
size_t ValueEnd(std::string_view body) {
  bool after_quote = false;
  for (size_t at = 1; at < body.size(); ++at) {
    if ((body[at] == ']' && after_quote) || StartsTag(body.substr(at))) return at;
    if (!absl::ascii_isspace(body[at])) after_quote = body[at] == '"';
    if (body[at] == '\\') ++at;
  }
  return body.size();
}

absl::StatusOr<Tag> TakeTag(std::string_view& text, Warnings& warnings) {
  text = Trimmed(text.substr(1));
  const std::string_view name = text.substr(0, NameEnd(text, 0));
  text.remove_prefix(name.size());
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  size_t end = ValueEnd(text);
  const bool well_formed = Trimmed(text).starts_with('"') && text.substr(end).starts_with(']');
  if (!well_formed) end = std::min(end, text.substr(0, end).find_first_of("]\n"));
  std::string_view value = Trimmed(text.substr(0, end));
  // Without these, there is no telling a tag from a move in brackets, or where the moves begin.
  if (name.empty() || value.empty() || end == text.size() || !absl::ascii_isalpha(name[0]) ||
      (!value.starts_with('"') && (name.size() < 3 || HoldsAny(name, kDigits)))) {
    return Invalid("PGN: the tag {} is not of the form [Name \"value\"]", Quote(name));
  }
  if (!well_formed) {
    Warn(warnings,
         fmt::format("the tag {} lacks a quote or its bracket, and was mended", Quote(name)));
  }
  text.remove_prefix(text[end] == ']' ? end + 1 : end);
  if (value.starts_with('"')) value.remove_prefix(1);
  if (value.ends_with('"')) value.remove_suffix(1);
  return Tag{Lowered(name), Trimmed(value), name};
}

}  // namespace

absl::StatusOr<std::vector<Tag>> TakeTags(std::string_view& text, Warnings& warnings) {
  std::vector<Tag> tags;
  // Comments after the last tag are left to the reader of the moves.
  for (std::string_view rest = Trimmed(text); !rest.empty(); rest = Trimmed(rest)) {
    if (rest[0] == '[') {
      absl::StatusOr<Tag> tag = TakeTag(rest, warnings);
      if (!tag.ok()) return tag.status();
      tags.push_back(*std::move(tag));
      text = Trimmed(rest);
    } else if (rest[0] == ';' || rest[0] == '%') {
      SkipPast(rest, '\n');
    } else if (rest[0] != '{' || !SkipAside(rest).ok()) {
      break;
    }
  }
  return tags;
}

absl::Status SkipAside(std::string_view& text) {
  int open = 0;
  do {
    if (text.empty()) return Invalid("PGN: a variation is not closed; end it with \")\"");
    if (text[0] == '{' && !Holds(text, "}")) {
      return Invalid("PGN: a comment is not closed; end it with \"}}\"");
    }
    open += static_cast<int>(text[0] == '(') - static_cast<int>(text[0] == ')');
    SkipPast(text, text[0] == '{' ? '}' : text[0] == ';' ? '\n' : text[0]);
  } while (open > 0);
  return absl::OkStatus();
}

std::string_view ResultAtEnd(std::string_view word) {
  for (const auto& [result, winner] : kResults) {
    if (word.ends_with(result)) return result;
  }
  return word.ends_with('*') ? "*" : "";
}

std::optional<int> WinnerOf(std::string_view result) {
  const auto* found = std::ranges::find(kResults, result, &std::pair<std::string_view, int>::first);
  return found == std::end(kResults) ? std::nullopt : std::optional(found->second);
}

}  // namespace cutnode::pgn
