#include "games/quote.h"

#include <algorithm>
#include <cstddef>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"

namespace cutnode {
namespace {

constexpr size_t kMaxQuotedBytes = 40;

// The length of the printable multi-byte UTF-8 character that starts `text`, or 0.
size_t PrintableSequenceLength(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const size_t length = 2 + size_t{lead >= 0xe0} + size_t{lead >= 0xf0};
  if (text.size() < length) return 0;
  char32_t code = lead & (0x7f >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xc0) != 0x80) return 0;
    code = (code << 6) | (byte & 0x3f);
  }
  constexpr char32_t kLeast[] = {0, 0, 0xa0, 0x800, 0x10000};  // 0x80 to 0x9f are controls.
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  return code >= kLeast[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

}  // namespace

std::string Quote(std::string_view text) {
  std::string quoted = "\"";
  size_t at = 0;
  while (at < text.size() && at < kMaxQuotedBytes) {
    if (const size_t length = PrintableSequenceLength(text.substr(at)); length > 0) {
      quoted += text.substr(at, length);
      at += length;
    } else {
      quoted += absl::CHexEscape(std::string(1, text[at++]));
    }
  }
  return absl::StrCat(quoted, at < text.size() ? "...\"" : "\"");
}

std::string Printable(std::string_view text) {
  std::string printable;
  while (!text.empty()) {
    const size_t length = absl::ascii_isprint(text[0]) ? 1 : PrintableSequenceLength(text);
    printable += length > 0 ? text.substr(0, length) : "?";
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return printable;
}

absl::Status Prefixed(std::string_view place, const absl::Status& error) {
  return {error.code(), absl::StrCat(std::string(place), ": ", error.message())};
}

}  // namespace cutnode
