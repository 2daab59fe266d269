#include "client/text/display.h"

#include <fmt/core.h>

#include <bit>
#include <cstddef>

namespace cutnode::client {
namespace {

struct Character {
  char32_t code = 0;
  size_t bytes = 0;  // 0 if the text does not start with valid UTF-8.
};

Character FirstCharacter(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  const size_t bytes = std::countl_one(lead);
  if (bytes < 2 || bytes > 4 || bytes > text.size()) return {};
  char32_t code = lead & (0xffU >> bytes);
  for (size_t i = 1; i < bytes; ++i) {
    if (std::countl_one(static_cast<unsigned char>(text[i])) != 1) return {};
    code = code << 6 | (text[i] & 0x3f);
  }
  const size_t shortest = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  if (bytes != shortest || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return {};
  return {code, bytes};
}

bool IsControl(char32_t code) {
  return (code < 0x20 && code != '\n') || (code >= 0x7f && code < 0xa0);
}

}  // namespace

bool IsUtf8(std::string_view text) {
  while (!text.empty()) {
    const size_t bytes = FirstCharacter(text).bytes;
    if (bytes == 0) return false;
    text.remove_prefix(bytes);
  }
  return true;
}

std::string Printable(std::string_view text) {
  std::string printable;
  while (!text.empty()) {
    const Character first = FirstCharacter(text);
    if (first.bytes == 0 || IsControl(first.code)) {
      printable += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
      text.remove_prefix(1);
    } else {
      printable += text.substr(0, first.bytes);
      text.remove_prefix(first.bytes);
    }
  }
  return printable;
}

std::string FormatCount(uint64_t count) {
  if (count < 1000) return std::to_string(count);
  return fmt::format("{},{:03}", FormatCount(count / 1000), count % 1000);
}

std::string FormatCount(uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", FormatCount(count), noun, count == 1 ? "" : "s");
}

std::string FormatSeconds(double seconds) {
  if (seconds < 0.9995e-3) return fmt::format("{:.0f} us", seconds * 1e6);
  if (seconds < 0.9995) return fmt::format("{:.3g} ms", seconds * 1e3);
  return seconds < 999.5 ? fmt::format("{:.3g} s", seconds) : fmt::format("{:.0f} s", seconds);
}

std::string FormatBounds(int32_t lower, int32_t upper) {
  if (lower == upper) return std::to_string(lower);
  const bool has_lower = lower > INT32_MIN;
  const bool has_upper = upper < INT32_MAX;
  if (has_lower && has_upper) return fmt::format("from {} to {}", lower, upper);
  if (has_lower) return fmt::format("at least {}", lower);
  return has_upper ? fmt::format("at most {}", upper) : "unproven";
}

}  // namespace cutnode::client
