#include "client/formats/othello_file.h"

#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/text/tidy.h"
#include "common/units.h"

namespace cutnode::client {
namespace {

constexpr std::string_view kGameStart = "(;";
constexpr std::string_view kGameEnd = ";)";

// `line` from the start of a game, or nothing. In archives a count of games comes before it.
std::optional<std::string_view> FromGameStart(std::string_view line) {
  const size_t start = line.find(kGameStart);
  if (start == std::string_view::npos) return std::nullopt;
  const std::string_view before = line.substr(0, start);
  const bool leads = before.find_first_of("#%;") == std::string_view::npos &&
                     std::ranges::none_of(before, absl::ascii_isalpha);
  return leads ? std::optional(line.substr(start)) : std::nullopt;
}

// Players' names come in any code page, and nothing that bears on the game needs more than ASCII.
char Plain(char letter) {
  if (!absl::ascii_isascii(letter)) return '?';
  return absl::ascii_iscntrl(letter) ? ' ' : letter;
}

}  // namespace

void OthelloFile::Add(const Line& raw) {
  if (!raw.text.ok()) {
    game_.reset();
    in_property_ = false;
    return Found(raw);
  }
  std::string_view line = *raw.text;
  // A game that was cut short must not swallow the next.
  if (game_ && !FromGameStart(line)) Continue(line);
  while (const std::optional<std::string_view> start = FromGameStart(line)) {
    EndGame();
    game_ = Line{raw.number, std::string(kGameStart)};
    line = start->substr(kGameStart.size());
    Continue(line);
  }
  const size_t first = line.find_first_not_of(" \t");
  const bool comment = first != std::string_view::npos && line[first] == '%';  // As OBF has them.
  if (!line.empty() && !comment) Found({raw.number, Tidy(line)});
}

void OthelloFile::Continue(std::string_view& line) {
  std::string part;
  while (!line.empty() && (in_property_ || !line.starts_with(kGameEnd))) {
    if (!in_property_ && line.front() == '#') line = " ";
    if (line.front() == '[' || line.front() == ']') in_property_ = line.front() == '[';
    part += Plain(line.front());
    line.remove_prefix(1);
  }
  const bool ends = !line.empty();
  absl::StatusOr<std::string>& text = game_->text;
  if (text.ok()) text->append(part).append(ends ? kGameEnd : " ");
  if (text.ok() && text->size() > max_game_bytes_) {
    text = absl::InvalidArgumentError("a game may have at most " + FormatBytes(max_game_bytes_));
  }
  if (!ends) return;
  line.remove_prefix(kGameEnd.size());
  EndGame();
}

void OthelloFile::EndGame() {
  if (game_) Found(*std::exchange(game_, std::nullopt));
  in_property_ = false;
}

}  // namespace cutnode::client
