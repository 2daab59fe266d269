#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "client/formats/game_file.h"

namespace cutnode::client {

// Finds the positions in an Othello file: lines of their own, and games in GGF.
//
// A game runs from "(;" to ";)", over any lines or several to a line. Only the server reads its
// properties.
class OthelloFile final : public GameFile {
 public:
  explicit OthelloFile(size_t max_game_bytes) : max_game_bytes_(max_game_bytes) {}

 private:
  void Add(const Line& raw) override;
  // Takes the open game's part off the front of `line`.
  void Continue(std::string_view& line);
  void EndGame() override;

  size_t max_game_bytes_;
  std::optional<Line> game_;
  bool in_property_ = false;
};

}  // namespace cutnode::client
