// Text as people type and paste it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace cutnode::client {

// `line` without its comment, and with what editors slip in (byte-order marks, no-break spaces,
// typographic minus signs, a final NUL) made plain. Text in double quotes is left alone. Fails if
// the rest is not UTF-8 text.
//
// A comment starts at a # that begins the line, or that follows a space and is not followed by a
// number: chess has "Qh7#" and "bm #3".
absl::StatusOr<std::string> Tidy(std::string_view line);

std::string_view Trim(std::string_view text);

// `row` without the quotes that a spreadsheet puts around its cells. If that would split one of
// several cells, `row` as it is.
std::string UnquoteCells(std::string_view row);

// The words between spaces, commas and semicolons.
std::vector<std::string> SplitList(std::string_view text);

}  // namespace cutnode::client
