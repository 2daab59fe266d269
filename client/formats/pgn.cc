#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <functional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "client/formats/splitter.h"
#include "client/text/tidy.h"
#include "common/units.h"
#include "common/utf8.h"

namespace cutnode::client {
namespace {

constexpr std::string_view kByteOrderMark = "\ufeff";
constexpr size_t kNowhere = std::string_view::npos;

// A result may be joined to the last move.
const LazyRE2 kResult = {R"(1[-:]0|0[-:]1|(1/2|½|0\.5)([-:](1/2|½|0\.5))?|\*)"};
const LazyRE2 kEndsInResult = {R"((1[-:]0|0[-:]1|1/2|½|0\.5-0\.5|\*)$)"};
const LazyRE2 kFirstMove = {R"(^1\.\s*([^.…\s]|$))"};
const LazyRE2 kStartsWithMove = {R"(^[;\s]*(\d+\.+\s*)?([NBRQK]?[a-h]?[1-8]?x?[a-hA-H][1-8]|O-O))"};
const LazyRE2 kTagStart = {R"(^\[\s*[A-Za-z])"};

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
  constexpr size_t kMaxBytesSearched = 1024;  // Else a line of brackets would take long.
  for (size_t end = text.find(']'); end < kMaxBytesSearched; end = text.find(']', end + 1)) {
    const std::string_view inside = Trim(text.substr(0, end));
    if (inside.ends_with('"') && !inside.ends_with("\\\"")) return text.substr(0, end + 1);
  }
  return text.substr(0, std::min(text.find(']'), text.size() - 1) + 1);
}

// A FEN, or Othello's 64 cells.
bool StartsWithBoard(std::string_view text) {
  return std::ranges::count(text.substr(0, text.find(' ')), '/') > 2 ||
         (text.size() >= 64 && text.find_first_not_of("-.*XOxo") >= 64);
}

// PGN's own encoding is Latin-1, and nothing that bears on the game needs more than ASCII.
std::string AsUtf8(std::string_view text) {
  std::string copy(text);
  if (!IsUtf8(copy)) std::ranges::replace_if(copy, std::not_fn(absl::ascii_isascii), '?');
  return copy;
}

class PgnSplitter final : public Splitter {
  struct Game {
    int64_t first_line = 0;  // 0 until it has begun.
    std::string text;
    absl::Status error;
    bool has_tags = false;
    bool has_moves = false;
    bool has_result = false;
    bool tag_is_open = false;
    int64_t open_variations = 0;
  };

  void Add(const Line& raw) override {
    line_ = raw.number;
    if (!raw.text.ok()) {
      if (game_.has_tags) return Refuse(raw.text.status());
      End();
      return Pass(raw);
    }
    std::string_view line = *raw.text;
    if (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
    // A forgotten brace must not swallow the games that follow.
    if (comment_line_ != 0 && line.starts_with("[Event \"")) End();
    if (std::exchange(game_.tag_is_open, false)) ContinueTag(line);
    if (comment_line_ == 0 && line.starts_with('%')) return;
    if (comment_line_ == 0 && !Owns(line)) return Pass(raw);
    Scan(line);
    if (game_.has_result && comment_line_ == 0) End();
  }

  void End() override {
    if (const int64_t opened = std::exchange(comment_line_, 0); opened != 0) {
      Refuse(absl::InvalidArgumentError(
          fmt::format("the comment that starts in line {} has no closing brace", opened)));
    }
    Game game = std::exchange(game_, {});
    if (game.first_line == 0) return;
    Found(game.error.ok() ? Line{game.first_line, std::string(Trim(game.text))}
                          : Line{game.first_line, game.error});
  }

  bool MayBeComplete() const override {
    return game_.first_line == line_ && game_.has_moves && !game_.has_tags &&
           game_.open_variations == 0 && comment_line_ == 0;
  }

  // Whether `line` belongs to a game. Ends the open one, unless it belongs to that.
  bool Owns(std::string_view line) {
    const std::string_view prefix = MovesPrefix(line);
    const std::string tidy = Tidy(prefix).value_or(std::string(prefix));
    const std::string_view moves = Trim(tidy);
    if (moves.empty()) {
      if (prefix == line) blank_line_ = line_;
      if (prefix == line && !game_.has_tags) End();
      const std::string_view rest = line.substr(prefix.size());
      if (game_.first_line != 0 || rest.empty()) return true;
      return rest[0] == '[' ? RE2::PartialMatch(rest, *kTagStart) : rest[0] != '#';
    }
    if (Continues(moves)) return true;
    End();
    return moves.starts_with("1.") || RE2::FullMatch(moves, *kResult);
  }

  // Without tags, a line of bare moves after a line of numbered ones is the next of a list.
  bool Continues(std::string_view moves) const {
    if (game_.first_line == 0 || StartsWithBoard(moves)) return false;
    if (game_.open_variations > 0) return true;
    const bool starts_anew = RE2::PartialMatch(moves, *kFirstMove);
    if (game_.has_tags) return !(starts_anew && game_.has_moves && blank_line_ == line_ - 1);
    if (starts_anew) return false;
    return line_ > game_.first_line + 1 || game_.text.ends_with('.') || moves.starts_with('(') ||
           moves.find('.') != kNowhere || RE2::PartialMatch(moves, *kEndsInResult);
  }

  // Takes the rest of a tag that spans lines off `line`, unless the tag merely lacks its end.
  void ContinueTag(std::string_view& line) {
    const std::string_view start = Trim(line);
    const bool closes = line.find("\"]") != kNowhere;
    if (start.empty() || start[0] == '[' || (!closes && RE2::PartialMatch(start, *kStartsWithMove)))
      return;
    const std::string_view rest = TagPrefix(line);
    AppendTag(rest);
    line.remove_prefix(rest.size());
    if (line.empty()) line = " ";
  }

  void Scan(std::string_view line) {
    while (!line.empty()) {
      if (comment_line_ != 0 || line.front() == '{') {
        const size_t end = line.find('}');
        if (comment_line_ == 0) comment_line_ = line_;
        if (end == kNowhere) return;
        comment_line_ = 0;
        line.remove_prefix(end + 1);
      } else if (line.front() == '[') {
        const std::string_view tag = TagPrefix(line);
        AddTag(tag);
        line.remove_prefix(tag.size());
      } else if (const std::string_view moves = MovesPrefix(line); !moves.empty()) {
        AddMoves(moves);
        line.remove_prefix(moves.size());
      } else {
        // A comment runs to the end of the line. The server warns of one that may be moves.
        if (game_.has_moves && line[0] == ';' && RE2::PartialMatch(line, *kStartsWithMove))
          Append(AsUtf8(line) + "\n");
        return;
      }
    }
  }

  void AddTag(std::string_view tag) {
    // Within the moves, brackets that hold no tag must not start a game.
    if (game_.has_moves && (tag.find('"') == kNowhere || !RE2::PartialMatch(tag, *kTagStart)))
      return Append(AsUtf8(tag));
    const bool repeated = game_.text.starts_with(tag.substr(0, tag.find('"')));
    if (game_.has_moves || repeated) End();
    game_.has_tags = true;
    AppendTag(tag);
  }

  void AppendTag(std::string_view tag) {
    game_.tag_is_open = !tag.ends_with(']');
    std::string text = AsUtf8(tag);
    std::ranges::replace(text, '\0', ' ');
    Append(game_.tag_is_open ? text + "\n" : text);
  }

  void AddMoves(std::string_view moves) {
    const absl::StatusOr<std::string> tidy =
        Tidy(IsUtf8(moves) ? std::string(moves)
                           : absl::StrReplaceAll(
                                 std::string(moves),
                                 {{"\xbd", "½"}, {"\xa0", " "}, {"\x85", "..."}, {"\x96", "-"}}));
    if (!tidy.ok()) return Refuse(tidy.status());
    for (const std::string& word : SplitList(*tidy)) {
      // A result that is given twice is no game of its own.
      if (game_.first_line == 0 && RE2::FullMatch(word, *kResult)) continue;
      if (game_.has_result && RE2::PartialMatch(word, *kFirstMove)) End();
      Append(word);
      game_.has_moves = true;
      game_.open_variations += std::ranges::count(word, '(') - std::ranges::count(word, ')');
      if (game_.open_variations <= 0 && RE2::PartialMatch(word, *kEndsInResult))
        game_.has_result = true;
    }
  }

  void Append(std::string_view text) {
    if (game_.text.size() + text.size() >= kMaxRecordBytes) {
      return Refuse(absl::InvalidArgumentError(fmt::format(
          "a game may have at most {} besides its comments", FormatBytes(kMaxRecordBytes))));
    }
    if (game_.first_line == 0) game_.first_line = line_;
    game_.text.append(game_.text.empty() ? "" : " ").append(text);
  }

  void Refuse(const absl::Status& error) {
    if (game_.first_line == 0) game_.first_line = line_;
    game_.error.Update(error);
  }

  int64_t line_ = 0;
  int64_t blank_line_ = 0;    // The latest.
  int64_t comment_line_ = 0;  // Where a comment that is still open began, or 0.
  Game game_;
};

}  // namespace

std::unique_ptr<Splitter> SplitPgn() { return std::make_unique<PgnSplitter>(); }

}  // namespace cutnode::client
