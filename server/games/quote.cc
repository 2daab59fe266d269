#include "games/quote.h"

#include <cstddef>

#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "common/utf8.h"

namespace cutnode {
namespace {

constexpr size_t kMaxQuotedBytes = 40;

}  // namespace

std::string Quote(std::string_view text) {
  std::string quoted = "\"";
  size_t at = 0;
  while (at < text.size() && at < kMaxQuotedBytes) {
    if (const Character next = FirstCharacter(text.substr(at));
        next.bytes > 1 && next.printable()) {
      quoted += text.substr(at, next.bytes);
      at += next.bytes;
    } else {
      quoted += absl::CHexEscape(std::string(1, text[at++]));
    }
  }
  return absl::StrCat(quoted, at < text.size() ? "...\"" : "\"");
}

std::string Printable(std::string_view text) {
  std::string printable;
  while (!text.empty()) {
    const Character next = FirstCharacter(text);
    printable += next.printable() ? text.substr(0, next.bytes) : "?";
    text.remove_prefix(next.printable() ? next.bytes : 1);
  }
  return printable;
}

absl::Status Prefixed(std::string_view place, const absl::Status& error) {
  return {error.code(), absl::StrCat(std::string(place), ": ", error.message())};
}

}  // namespace cutnode
