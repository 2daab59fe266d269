// Text and numbers for people to read.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace cutnode::client {

// `text` with broken UTF-8 and every control character but the newline written as \xNN, so that
// it cannot command a terminal.
std::string Printable(std::string_view text);

// "1,234,567".
std::string FormatCount(uint64_t count);
// "1 move", "1,200 moves".
std::string FormatCount(uint64_t count, std::string_view noun);
// "85 us", "12.3 ms", "4.56 s".
std::string FormatSeconds(double seconds);
// "-2", "at least 1", "from -3 to 5", "unproven".
std::string FormatBounds(int32_t lower, int32_t upper);

}  // namespace cutnode::client
