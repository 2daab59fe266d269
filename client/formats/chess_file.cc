#include "client/formats/chess_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/text/tidy.h"
#include "common/units.h"
#include "common/utf8.h"

namespace cutnode::client {
namespace {

constexpr std::string_view kByteOrderMark = "\ufeff";
constexpr size_t kNowhere = std::string_view::npos;
constexpr std::string_view kResults[] = {"1-0", "0-1", "1/2-1/2", "½-½", "*"};

bool IsResult(std::string_view word) { return std::ranges::count(kResults, word) > 0; }

// All before the first tag or comment. A # marks a mate unless it starts a word.
std::string_view MovesPrefix(std::string_view text) {
  size_t end = text.find_first_of("[{;#");
  while (end != kNowhere && end > 0 && text[end] == '#' && !absl::ascii_isspace(text[end - 1])) {
    end = text.find_first_of("[{;#", end + 1);
  }
  return text.substr(0, end);
}

// The tag that starts `text`. Its value may hold brackets, and in many files bare quotes.
std::string_view TagPrefix(std::string_view text) {
  for (size_t end = text.find(']'); end != kNowhere; end = text.find(']', end + 1)) {
    if (Trim(text.substr(0, end)).ends_with('"')) return text.substr(0, end + 1);
  }
  return text;
}

bool StartsWithBoard(std::string_view text) {
  return std::ranges::count(text.substr(0, text.find(' ')), '/') > 2;
}

}  // namespace

void ChessFile::Add(const Line& raw) {
  line_ = raw.number;
  if (!raw.text.ok()) {
    if (!game_.has_tags) EndGame();
    Refuse(raw.text.status());
    if (!game_.has_tags) EndGame();
    return;
  }
  std::string_view line = *raw.text;
  if (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
  // A forgotten brace must not swallow the games that follow.
  if (comment_line_ != 0 && line.starts_with("[Event \"")) EndGame();
  if (comment_line_ != 0) return Scan(line);
  if (line.starts_with('%')) return;

  const std::string_view prefix = MovesPrefix(line);
  const std::string tidy = Tidy(prefix).value_or(std::string(prefix));
  const std::string_view moves = Trim(tidy);
  if (moves.empty()) {
    if (prefix == line && !game_.has_tags) EndGame();
    return Scan(line);
  }
  if (Continues(moves)) return Scan(line);
  EndGame();
  if (moves.starts_with("1.")) return Scan(line);
  Found({line_, Tidy(line)});
}

void ChessFile::EndGame() {
  if (const int64_t opened = std::exchange(comment_line_, 0); opened != 0) {
    Refuse(absl::InvalidArgumentError(
        fmt::format("the comment that starts in line {} has no closing brace", opened)));
  }
  Game game = std::exchange(game_, {});
  if (game.first_line == 0) return;
  Found(game.error.ok() ? Line{game.first_line, std::move(game.text)}
                        : Line{game.first_line, game.error});
}

bool ChessFile::MayBeComplete() const {
  return game_.first_line == line_ && game_.has_moves && !game_.has_tags &&
         game_.open_variations == 0 && comment_line_ == 0;
}

// Without tags, a line of bare moves after a line of numbered ones is the next of a list.
bool ChessFile::Continues(std::string_view moves) const {
  if (game_.first_line == 0 || StartsWithBoard(moves)) return false;
  if (game_.has_tags || game_.open_variations > 0) return true;
  if (moves.starts_with("1.") && !moves.starts_with("1..")) return false;
  return line_ > game_.first_line + 1 || game_.text.ends_with('.') || moves.starts_with('(') ||
         moves.find('.') != kNowhere || std::ranges::any_of(SplitList(moves), IsResult);
}

void ChessFile::Scan(std::string_view line) {
  while (!line.empty()) {
    if (comment_line_ != 0 || line.front() == '{') {
      const size_t end = line.find('}');
      if (comment_line_ == 0) comment_line_ = line_;
      if (end == kNowhere) return;
      comment_line_ = 0;
      line.remove_prefix(end + 1);
    } else if (line.front() == '[') {
      const std::string_view tag = TagPrefix(line);
      AddTag(std::string(tag));
      line.remove_prefix(tag.size());
    } else if (const std::string_view moves = MovesPrefix(line); !moves.empty()) {
      AddMoves(moves);
      line.remove_prefix(moves.size());
    } else {
      return;  // At a comment that runs to the end of the line.
    }
  }
}

void ChessFile::AddTag(std::string tag) {
  // PGN's own encoding is Latin-1, and no tag that bears on the game needs more than ASCII.
  if (!IsUtf8(tag)) std::ranges::replace_if(tag, std::not_fn(absl::ascii_isascii), '?');
  const bool repeated = game_.text.starts_with(tag.substr(0, tag.find('"')));
  if (game_.has_moves || repeated) EndGame();
  game_.has_tags = true;
  const absl::StatusOr<std::string> tidy = Tidy(tag);
  tidy.ok() ? Append(*tidy) : Refuse(tidy.status());
}

void ChessFile::AddMoves(std::string_view moves) {
  const absl::StatusOr<std::string> tidy = Tidy(moves);
  if (!tidy.ok()) return Refuse(tidy.status());
  for (const std::string& word : SplitList(*tidy)) {
    Append(word);
    game_.has_moves = true;
    game_.open_variations += std::ranges::count(word, '(') - std::ranges::count(word, ')');
    if (IsResult(word) && game_.open_variations <= 0) EndGame();
  }
}

void ChessFile::Append(std::string_view text) {
  if (game_.text.size() + text.size() >= max_game_bytes_) {
    return Refuse(absl::InvalidArgumentError(fmt::format(
        "a game may have at most {} besides its comments", FormatBytes(max_game_bytes_))));
  }
  if (game_.first_line == 0) game_.first_line = line_;
  game_.text.append(game_.text.empty() ? "" : " ").append(text);
}

void ChessFile::Refuse(const absl::Status& error) {
  if (game_.first_line == 0) game_.first_line = line_;
  game_.error.Update(error);
}

}  // namespace cutnode::client
