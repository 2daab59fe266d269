#include "client/cli/flags/position.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "client/cli/flags/values.h"
#include "client/formats/position_file.h"

namespace cutnode::client {

FlagGroup PositionFlags::Declare() {
  return {"Position",
          {
              {.name = "GAME",
               .help = "A name that `cutnode games` lists: connect4, connect4:8x7, tree",
               .set = Text([this](std::string name) { game = std::move(name); }),
               .required = true},
              {.name = "POSITION",
               .help = "In the game's notation. With none, the start of the game",
               .set = Text([this](std::string position) { text = std::move(position); }),
               .takes_rest = true},
              {"--file", "FILE", "One position a line, or one tree; - is standard input",
               InputFile(file)},
              {.name = "--moves",
               .value = "MOVES",
               .help = "Play these first, apart by commas or spaces",
               .set = Text([this](const std::string& list) {
                 std::ranges::move(SplitMoves(game, list), std::back_inserter(moves));
               }),
               .repeats = true},
          }};
}

bool PositionFlags::NamesList() const {
  return !text && !file.empty() && !HoldsOnePosition(game, file);
}

absl::StatusOr<v1::Position> PositionFlags::Single(const std::stop_token& stop) const {
  if (file.empty()) return From(text.value_or(""));
  if (text) return absl::InvalidArgumentError("give either a POSITION or --file, not both");
  absl::StatusOr<std::string> whole = ReadText(file, kMaxTreeTextBytes, stop);
  if (!whole.ok()) return whole.status();
  return From(*std::move(whole));
}

v1::Position PositionFlags::From(std::string line) const {
  v1::Position position;
  position.set_game(game);
  position.set_text(std::move(line));
  position.mutable_moves()->Add(moves.begin(), moves.end());
  return position;
}

}  // namespace cutnode::client
