// WTHOR, the French Othello federation's database: a header of 16 bytes, and 68 bytes a game.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "client/text/line_reader.h"

namespace cutnode::client {

// Gives each game in PGN, numbered by its place in the file.
class WthorFile {
 public:
  // Whether a file that starts with `head` is one.
  static bool Starts(std::string_view head);

  // Nothing at the end of the file.
  std::optional<Line> Next(LineReader& reader);

 private:
  absl::Status ReadHeader(std::string_view header);

  int64_t games_ = 0;  // As the header says.
  int theoretical_empties_ = 0;
  int64_t read_ = -1;  // The games so far, once the header has been read.
  bool ended_ = false;
};

}  // namespace cutnode::client
