#include <algorithm>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/formats/splitter.h"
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

// As OBF has them.
bool IsComment(std::string_view line) { return Trim(line).starts_with('%'); }

// Players' names come in any code page, and nothing that bears on the game needs more than ASCII.
char Plain(char letter) {
  if (!absl::ascii_isascii(letter)) return '?';
  return absl::ascii_iscntrl(letter) ? ' ' : letter;
}

class GgfSplitter final : public Splitter {
  void Add(const Line& raw) override {
    if (!raw.text.ok()) {
      game_.reset();
      in_property_ = false;
      return Pass(raw);
    }
    std::string_view line = *raw.text;
    if (!game_ && !FromGameStart(line) && !IsComment(line)) return Pass(raw);
    // A game that was cut short must not swallow the next.
    if (game_ && !FromGameStart(line)) Continue(line);
    while (const std::optional<std::string_view> start = FromGameStart(line)) {
      End();
      game_ = Line{raw.number, std::string(kGameStart)};
      line = start->substr(kGameStart.size());
      Continue(line);
    }
    if (!line.empty() && !IsComment(line)) Pass({raw.number, std::string(line)});
  }

  // Takes the open game's part off the front of `line`.
  void Continue(std::string_view& line) {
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
    if (text.ok() && text->size() > kMaxRecordBytes) {
      text = absl::InvalidArgumentError("a game may have at most " + FormatBytes(kMaxRecordBytes));
    }
    if (!ends) return;
    line.remove_prefix(kGameEnd.size());
    End();
  }

  void End() override {
    if (game_ && game_->text.ok()) game_->text = std::string(Trim(*game_->text));
    if (game_) Found(*std::exchange(game_, std::nullopt));
    in_property_ = false;
  }

  bool MayBeComplete() const override { return false; }

  std::optional<Line> game_;
  bool in_property_ = false;
};

}  // namespace

std::unique_ptr<Splitter> SplitGgf() { return std::make_unique<GgfSplitter>(); }

}  // namespace cutnode::client
