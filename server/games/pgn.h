// The parts of PGN that all games share: tags, comments, variations and results.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/words.h"

namespace cutnode::pgn {

struct Tag {
  std::string name;        // In lower case.
  std::string_view value;  // With its escapes as they stand.
  std::string_view written_name;
};

// Takes the tags, and the comments among them, off the front of `text`. A tag may span lines, and
// one that lacks a quote or its bracket is mended.
absl::StatusOr<std::vector<Tag>> TakeTags(std::string_view& text, Warnings& warnings);

// Drops the comment in braces, or the variation, that starts `text`.
absl::Status SkipAside(std::string_view& text);

// The result that `word` ends in, such as "1-0", "1/2" or "*". Empty if there is none.
std::string_view ResultAtEnd(std::string_view word);

// 1 if `result` says that the first player won, -1 if the second did, and 0 for a draw.
std::optional<int> WinnerOf(std::string_view result);

}  // namespace cutnode::pgn
