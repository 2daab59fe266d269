// The kinds of value that flags take.
#pragma once

#include <fmt/core.h>

#include <charconv>
#include <chrono>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/cli/parser/parser.h"
#include "client/text/tidy.h"

namespace cutnode::client {

template <class Number>
absl::StatusOr<Number> ParseNumber(std::string_view text,
                                   Number least = std::numeric_limits<Number>::lowest(),
                                   Number most = std::numeric_limits<Number>::max()) {
  const std::string tidy = Tidy(text).value_or("");
  std::string_view digits = Trim(tidy);
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
  if (error == std::errc() && end == digits.end() && number >= least && number <= most) {
    return number;
  }
  return absl::InvalidArgumentError(fmt::format("\"{}\" is not a {}number from {} to {}", text,
                                                std::is_integral_v<Number> ? "whole " : "", least,
                                                most));
}

// A setter that gives `take` what `parse` makes of the text.
template <class Parse, class Take>
Setter Parsed(Parse parse, Take take) {
  return [=](const std::string& text) {
    const auto value = parse(text);
    if (value.ok()) take(*value);
    return value.status();
  };
}

template <class Number, class Take>
Setter InRange(Number least, Number most, Take take) {
  return Parsed([=](std::string_view text) { return ParseNumber(text, least, most); }, take);
}

Setter TurnOn(bool& on);
// Text for a request, which must be UTF-8.
Setter Text(std::function<void(std::string)> take);
// A path or an address, taken as it is.
Setter Verbatim(std::string& text);
// The same, for a file that is read, and so must not be written.
Setter InputFile(std::string& path);
Setter PositiveDuration(std::function<void(std::chrono::nanoseconds)> take);
// Gives `take` the index of the name.
Setter OneOf(std::vector<std::string> names, std::function<void(int)> take);

// Gives the group's flag of that name another help text, and returns it.
Flag& Redescribe(FlagGroup& group, std::string_view name, std::string help);

}  // namespace cutnode::client
