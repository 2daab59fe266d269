#include "client/cli/flags/values.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "absl/strings/ascii.h"
#include "common/output_file.h"
#include "common/units.h"

namespace cutnode::client {
namespace {

absl::StatusOr<std::string> TidyLines(std::string_view text) {
  std::string tidy;
  for (const auto line : std::views::split(text, '\n')) {
    const absl::StatusOr<std::string> next = Tidy({line.begin(), line.end()});
    if (!next.ok()) return absl::InvalidArgumentError("this is not text in UTF-8");
    tidy += *next + '\n';
  }
  return std::string(Trim(tidy));
}

absl::StatusOr<std::chrono::nanoseconds> ParsePositiveDuration(std::string_view text) {
  absl::StatusOr<std::chrono::nanoseconds> duration = ParseDuration(text);
  if (!duration.ok() || duration->count() > 0) return duration;
  return absl::InvalidArgumentError("the time must be more than 0");
}

}  // namespace

Setter TurnOn(bool& on) {
  return [&on](const std::string&) {
    on = true;
    return absl::OkStatus();
  };
}

Setter Text(std::function<void(std::string)> take) { return Parsed(TidyLines, std::move(take)); }

Setter Verbatim(std::string& text) {
  return [&text](const std::string& value) {
    text = value;
    return value.empty() ? absl::InvalidArgumentError("the value is empty") : absl::OkStatus();
  };
}

Setter PositiveDuration(std::function<void(std::chrono::nanoseconds)> take) {
  return Parsed(ParsePositiveDuration, std::move(take));
}

Setter OneOf(std::vector<std::string> names, std::function<void(int)> take) {
  const auto find = [names = std::move(names)](const std::string& text) -> absl::StatusOr<int> {
    const auto name = std::ranges::find(names, absl::AsciiStrToLower(std::string(Trim(text))));
    if (name != names.end()) return static_cast<int>(name - names.begin());
    return absl::InvalidArgumentError(
        fmt::format("\"{}\" is not one of {}", text, fmt::join(names, ", ")));
  };
  return Parsed(find, std::move(take));
}

Flag& Redescribe(FlagGroup& group, std::string_view name, std::string help) {
  Flag& flag = *std::ranges::find(group.flags, name, &Flag::name);
  flag.help = std::move(help);
  return flag;
}

Setter InputFile(std::string& path) {
  return [&path](const std::string& text) {
    ProtectInput(text);
    return Verbatim(path)(text);
  };
}

}  // namespace cutnode::client
