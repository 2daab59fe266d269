#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "client/formats/game_file.h"
#include "client/formats/short_lines.h"
#include "client/text/line_reader.h"

namespace cutnode::client {

inline constexpr size_t kMaxTreeTextBytes = size_t{1} << 30;

// Whether the file at `path` is one position as a whole, and not one a line.
bool HoldsOnePosition(std::string_view game, std::string_view path);

// The moves of a list. A tree's names may hold spaces, so only commas part them if there are any.
std::vector<std::string> SplitMoves(std::string_view game, std::string_view list);

// A file of one position a line, without its blank lines and comments. A game in PGN or GGF counts
// as one line.
class PositionFile {
 public:
  static absl::StatusOr<PositionFile> Open(std::string_view game, const std::string& path,
                                           std::stop_token stop);

  // Waits for one position, and adds those that follow without waiting, up to the size of a batch.
  // Empty at the end of the file, or once stopped.
  std::vector<Line> NextChunk();

  // After the last chunk: whether the file was read to its end, and had a position.
  absl::Status status() const;
  const std::string& name() const { return reader_->name(); }

 private:
  PositionFile(std::unique_ptr<LineReader> reader, std::string_view family);

  bool ReadPosition(std::chrono::milliseconds patience);
  std::optional<Line> NextLine(std::chrono::milliseconds patience);
  void Settle(std::string& text);

  std::unique_ptr<LineReader> reader_;
  bool holds_json_;
  bool has_short_lines_;
  ShortLines short_lines_;
  std::unique_ptr<GameFile> games_;  // If a game may span lines.
  std::deque<Line> ahead_;
  bool empty_ = true;
};

}  // namespace cutnode::client
