#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "client/formats/game_file.h"

namespace cutnode::client {

// Finds the positions in a chess file: lines of FEN, EPD or moves, and games in PGN.
//
// A game becomes one line, numbered like its first, without its comments. It starts at a tag or at
// "1.", and ends at its result, at the next position, or if it has no tags at a blank line. Only
// the server reads its moves.
class ChessFile final : public GameFile {
 public:
  explicit ChessFile(size_t max_game_bytes) : max_game_bytes_(max_game_bytes) {}

 private:
  struct Game {
    int64_t first_line = 0;  // 0 until it has begun.
    std::string text;
    absl::Status error;
    bool has_tags = false;
    bool has_moves = false;
    int open_variations = 0;
  };

  void Add(const Line& raw) override;
  void EndGame() override;
  bool MayBeComplete() const override;
  bool Continues(std::string_view moves) const;
  void Scan(std::string_view line);
  void AddTag(std::string tag);
  void AddMoves(std::string_view moves);
  void Append(std::string_view text);
  void Refuse(const absl::Status& error);

  size_t max_game_bytes_;
  int64_t line_ = 0;
  int64_t comment_line_ = 0;  // Where a comment that is still open began, or 0.
  Game game_;
};

}  // namespace cutnode::client
