// What a GUI sends. Any white space parts the words, and unknown words are skipped.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

namespace cutnode::client::uci {

using Words = std::span<const std::string>;
using Milliseconds = std::chrono::milliseconds;

struct CommandLine {
  std::string name;  // The line's first known command. Empty if it has none.
  std::vector<std::string> arguments;
};

struct Setup {
  std::string fen;  // Empty for the start of the game.
  std::vector<std::string> moves;
  bool white_to_move = true;
};

struct GameClock {
  Milliseconds left{};
  Milliseconds increment{};
  uint32_t moves_to_go = 0;  // 0 if the time is for the rest of the game.
};

struct Go {
  std::optional<GameClock> clock;  // Of the side to move.
  std::optional<Milliseconds> move_time;
  uint32_t depth = 0;  // 0 is no limit, here and in the next two.
  uint64_t nodes = 0;
  uint32_t mate = 0;
  uint32_t perft = 0;  // If not 0, moves are counted to this depth, and nothing else applies.
  std::vector<std::string> search_moves;
  bool infinite = false;
  bool ponder = false;

  bool timed() const { return !infinite && (clock || move_time); }
  bool limited() const { return timed() || depth > 0 || nodes > 0 || mate > 0 || perft > 0; }
};

struct Setting {
  std::string name;
  std::string value;
};

CommandLine ParseOrder(std::string_view line);

// These take the arguments of `position`, `go` and `setoption`. Only the server judges a FEN or a
// move.
absl::StatusOr<Setup> ParsePosition(Words words);
Go ParseGo(Words words, bool white_to_move);
Setting ParseSetting(Words words);

// A number, without its fraction and held within `least` and `most`.
std::optional<int64_t> ParseClamped(const std::string& word, int64_t least, int64_t most);

}  // namespace cutnode::client::uci
