// Sizes and durations as people type them, for the flags of the server and the client.
//
// Case and spaces do not matter. An error is InvalidArgument, quotes the text and shows the mend.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"

namespace cutnode {

// "4096", "64MiB", "1.5 GB". K, Ki and KiB are 1,024 bytes and KB is 1,000; likewise M, G and T.
absl::StatusOr<uint64_t> ParseBytes(std::string_view text);

// "200ms", "1.5s", "2 min", "1h30m", in ns, us, ms, s, m or h. Only 0 needs no unit. Never
// negative, and at most 100 years, so that it can be added to a clock's reading.
absl::StatusOr<std::chrono::nanoseconds> ParseDuration(std::string_view text);

// For people: "512B", "64MiB", "1.5GiB", with at most two decimals. ParseBytes reads it.
std::string FormatBytes(uint64_t bytes);

}  // namespace cutnode
