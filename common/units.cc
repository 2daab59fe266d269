#include "common/units.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <span>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"

namespace cutnode {
namespace {

struct Unit {
  std::array<std::string_view, 5> names;
  double scale;
};

constexpr auto kByteUnits = std::to_array<Unit>({
    {{"b", "byte", "bytes"}, 1},
    {{"k", "ki", "kib"}, 0x1p10},
    {{"m", "mi", "mib"}, 0x1p20},
    {{"g", "gi", "gib"}, 0x1p30},
    {{"t", "ti", "tib"}, 0x1p40},
    {{"kb"}, 1e3},
    {{"mb"}, 1e6},
    {{"gb"}, 1e9},
    {{"tb"}, 1e12},
});
constexpr auto kTimeUnits = std::to_array<Unit>({
    {{"ns"}, 1},
    {{"us", "µs"}, 1e3},
    {{"ms", "msec"}, 1e6},
    {{"s", "sec", "secs", "second", "seconds"}, 1e9},
    {{"m", "min", "mins", "minute", "minutes"}, 60e9},
    {{"h", "hr", "hour", "hours"}, 3600e9},
});
constexpr double kMostBytes = 0x1p53;  // A double holds every whole number up to here.
constexpr double kMostNanoseconds = 100 * 365 * 24 * 3600e9;

bool IsNumeric(char c) { return absl::ascii_isdigit(c) || c == '.'; }

// Removes the characters that `wanted` accepts from the front of `text`, and any spaces after.
std::string Take(std::string_view& text, auto wanted) {
  const std::string taken(text.begin(), std::ranges::find_if_not(text, wanted));
  text.remove_prefix(taken.size());
  while (!text.empty() && absl::ascii_isspace(text.front())) text.remove_prefix(1);
  return absl::AsciiStrToLower(taken);
}

// Removes a number and its unit. A number with no unit counts only if `bare` is set, or it is 0.
std::optional<double> TakeQuantity(std::string_view& text, std::span<const Unit> units, bool bare) {
  Take(text, absl::ascii_isspace);
  double number = 0;
  if (!absl::SimpleAtod(Take(text, IsNumeric), &number)) return std::nullopt;
  const std::string name =
      Take(text, [](char c) { return !IsNumeric(c) && !absl::ascii_isspace(c); });
  if (name.empty()) return text.empty() && (bare || number == 0) ? number : std::optional<double>();
  for (const Unit& unit : units) {
    if (std::ranges::count(unit.names, name) > 0) return number * unit.scale;
  }
  return std::nullopt;
}

absl::Status Refusal(std::string_view text, std::string_view reason) {
  constexpr size_t kMostQuoted = 40;
  return absl::InvalidArgumentError(
      fmt::format("\"{}\" {}", absl::CHexEscape(std::string(text.substr(0, kMostQuoted))), reason));
}

}  // namespace

absl::StatusOr<uint64_t> ParseBytes(std::string_view text) {
  std::string_view rest = text;
  const std::optional<double> bytes = TakeQuantity(rest, kByteUnits, /*bare=*/true);
  if (!bytes || !rest.empty()) return Refusal(text, "is not a size; write it like 64MiB or 1.5GiB");
  if (*bytes >= kMostBytes) return Refusal(text, "is too large; use less than 8192TiB");
  return static_cast<uint64_t>(std::llround(*bytes));
}

absl::StatusOr<std::chrono::nanoseconds> ParseDuration(std::string_view text) {
  double total = 0;
  std::string_view rest = text;
  do {
    const std::optional<double> part = TakeQuantity(rest, kTimeUnits, /*bare=*/false);
    if (!part) return Refusal(text, "is not a duration; give it a unit, like 200ms, 1.5s or 2m");
    total += *part;
  } while (!rest.empty());
  if (total > kMostNanoseconds) return Refusal(text, "is too long; use at most 100 years");
  // 0 often means no limit, so nothing else may round to it.
  return std::chrono::nanoseconds(total > 0 ? std::max(1LL, std::llround(total)) : 0);
}

std::string FormatBytes(uint64_t bytes) {
  constexpr std::array kNames = {"B", "KiB", "MiB", "GiB", "TiB"};
  auto number = static_cast<double>(bytes);
  size_t unit = 0;
  for (; number >= 1024 && unit + 1 < kNames.size(); ++unit) number /= 1024;
  return fmt::format("{}{}", std::round(number * 100) / 100, kNames[unit]);
}

}  // namespace cutnode
