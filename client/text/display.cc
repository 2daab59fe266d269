#include "client/text/display.h"

#include <fmt/core.h>

#include "common/utf8.h"

namespace cutnode::client {

std::string Printable(std::string_view text) {
  std::string printable;
  while (!text.empty()) {
    const Character first = FirstCharacter(text);
    if (!first.printable() && first.code != '\n') {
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
