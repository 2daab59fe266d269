#include "client/formats/game_file.h"

#include <chrono>
#include <utility>

namespace cutnode::client {
namespace {

// Whoever writes a line of moves into a pipe may be waiting for the answer.
constexpr std::chrono::milliseconds kPatienceForMoreMoves(250);
constexpr std::chrono::milliseconds kNoPatience(0);

}  // namespace

std::optional<Line> GameFile::Next(LineReader& reader, bool wait) {
  while (found_.empty()) {
    const auto patience = MayBeComplete() ? kPatienceForMoreMoves : LineReader::kForever;
    if (const std::optional<Line> raw = reader.NextRaw(wait ? patience : kNoPatience)) {
      Add(*raw);
      continue;
    }
    if (wait && reader.status().ok()) EndGame();
    if (found_.empty()) return std::nullopt;
  }
  Line position = std::move(found_.front());
  found_.pop_front();
  return position;
}

void GameFile::Found(Line position) { found_.push_back(std::move(position)); }

}  // namespace cutnode::client
