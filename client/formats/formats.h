// The list of the kinds of file that each game has, and of those that none has.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "client/formats/splitter.h"

namespace cutnode::client {

inline constexpr size_t kMaxTreeTextBytes = size_t{1} << 30;

struct Formats {
  std::vector<std::unique_ptr<Splitter>> splitters;
  size_t max_line_bytes = kMaxRecordBytes;
  bool has_wthor = false;
  // Set if moves are the numbers of so many columns, which a file's other lines help to read.
  std::optional<int> columns;
};

Formats FormatsOf(std::string_view game, bool columns_from_zero, const Notify& notify);

// An error that names the format, if a file that starts with `head` is in one that `game` lacks.
absl::Status CheckFormat(std::string_view game, std::string_view head);

// Whether the file at `path` is one position as a whole, and not a list of them.
bool HoldsOnePosition(std::string_view game, std::string_view path);

// The moves of a list. A tree's names may hold spaces, so only commas part them if there are any.
std::vector<std::string> SplitMoves(std::string_view game, std::string_view list);

}  // namespace cutnode::client
