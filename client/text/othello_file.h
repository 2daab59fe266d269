#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "client/text/line_reader.h"

namespace cutnode::client {

// Finds the positions in an Othello file: lines of their own, and games in GGF.
//
// A game runs from "(;" to ";)", over any lines or several to a line. It becomes one line, numbered
// like its first. Only the server reads its properties.
class OthelloFile {
 public:
  explicit OthelloFile(size_t max_game_bytes) : max_game_bytes_(max_game_bytes) {}

  // The next position in `reader`'s lines. Nothing at their end; without `wait`, also if more
  // input is needed.
  std::optional<Line> Next(LineReader& reader, bool wait);

 private:
  void Add(const Line& raw);
  // Takes the open game's part off the front of `line`.
  void Continue(std::string_view& line);
  void EndGame();

  size_t max_game_bytes_;
  std::optional<Line> game_;
  bool in_property_ = false;
  std::deque<Line> found_;
};

}  // namespace cutnode::client
