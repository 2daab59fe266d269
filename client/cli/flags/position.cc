#include "client/cli/flags/position.h"

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <utility>

#include "client/cli/console.h"
#include "client/cli/flags/values.h"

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
              {"--file", "FILE", "Positions or games, or one tree; - is standard input",
               InputFile(file)},
              {.name = "--moves",
               .value = "MOVES",
               .help = "Play these first, apart by commas or spaces",
               .set = Text([this](const std::string& list) {
                 std::ranges::move(SplitMoves(game, list), std::back_inserter(moves));
               }),
               .repeats = true},
              {"--columns-from", "N",
               "Connect Four: your columns count from 0 or 1. Answers count from 1",
               InRange(0U, 1U, [this](uint32_t first) { columns_from = first; })},
              {"--empties", "N", "Othello: take each game where N squares are empty",
               InRange(0U, 64U, [this](uint32_t count) { empties = count; })},
          }};
}

bool PositionFlags::NamesList() const {
  return !text && !file.empty() && !HoldsOnePosition(game, file);
}

absl::StatusOr<v1::Position> PositionFlags::Single(const std::stop_token& stop) const {
  if (file.empty()) return From(text.value_or(""));
  if (text) return absl::InvalidArgumentError("give either a POSITION or --file, not both");
  // A file of several records is read again, as the lines of one position.
  std::error_code unreadable;
  bool has_several = false;
  if (NamesList() && std::filesystem::is_regular_file(file, unreadable)) {
    absl::StatusOr<PositionFile> list = OpenList(stop);
    if (!list.ok()) return list.status();
    const std::vector<Line> records = list->NextChunk();
    has_several = records.size() > 1;
    if (records.size() == 1 && !records[0].text.ok())
      return AtLine(file, records[0].number, records[0].text.status());
    if (records.size() == 1 && list->NextChunk().empty()) return From(*records[0].text);
  }
  absl::StatusOr<std::string> whole = ReadText(file, kMaxTreeTextBytes, stop);
  if (!whole.ok() && has_several)
    return absl::InvalidArgumentError(file + " holds several positions; give one");
  if (!whole.ok()) return whole.status();
  return From(*std::move(whole));
}

absl::StatusOr<PositionFile> PositionFlags::OpenList(const std::stop_token& stop) const {
  return PositionFile::Open(game, file, stop, {columns_from, Note});
}

absl::Status PositionFlags::Explain(const absl::Status& error) const {
  const std::string cause(error.message());
  if (!absl::IsInvalidArgument(error) || !cause.starts_with("position")) return error;
  const bool for_game = cause.starts_with("position.game");
  const std::filesystem::path path = for_game ? game : text.value_or("");
  const std::string ending = path.extension().string();
  constexpr std::string_view kEndings[] = {".txt", ".csv", ".tsv", ".pgn",  ".epd",  ".fen",
                                           ".obf", ".ggf", ".wtb", ".json", ".jsonl"};
  std::error_code unreadable;
  if (path != "-" && !std::filesystem::is_regular_file(path, unreadable) &&
      std::ranges::count(kEndings, ending) == 0)
    return error;
  return absl::InvalidArgumentError(fmt::format("{}; to read a file, write {} --file {}", cause,
                                                for_game ? "GAME" : game, path.string()));
}

v1::Position PositionFlags::From(std::string line) const {
  v1::Position position;
  position.set_game(game);
  position.set_text(std::move(line));
  position.mutable_moves()->Add(moves.begin(), moves.end());
  if (columns_from) position.set_columns_from(*columns_from);
  if (empties) position.set_empties(*empties);
  return position;
}

}  // namespace cutnode::client
