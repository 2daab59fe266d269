#include <re2/re2.h>

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "client/formats/splitter.h"
#include "client/text/tidy.h"

namespace cutnode::client {
namespace {

enum class Part {
  kNone,
  kBlank,
  kCaption,  // X to move.
  kLabels,   // 1 2 3 4 5 6 7, which alone is a list of moves.
  kFrame,    // Or a row of dashes.
  kRow,
  kDigits,  // A row only among other rows: 1 2 1 1 2 2 1.
};

const LazyRE2 kCaptionLine = {
    R"((?i)\S+ to (move|play)[.:]?|the game is over\.|[xo*]|black|white)"};
const LazyRE2 kNamedCell = {R"((?i):\w+_circle:|null|none|empty|red|yellow|""|''|\[ \])"};
const LazyRE2 kDecimals = {R"((\d)\.0*(\D|$))"};
const LazyRE2 kMinusOne = {R"((^|[\s,;\[|])-1\b)"};
const LazyRE2 kBar = {"[|│┃║]"};
const LazyRE2 kGap = {R"([\s,;|│┃║\[\]()'"\x{fe0e}\x{fe0f}\x{20e3}])"};
const LazyRE2 kFrameLine = {R"([-+=_:\\/─-╿]{4,})"};
const LazyRE2 kLabelLine = {
    R"((?i)[-+=_]*(0?1-*2-*3-*4[-5-9]*(1\d)*|abcd(e(f(g(h[i-p]*)?)?)?)?)[-+=_]*)"};
const LazyRE2 kBarredCells = {
    R"((?i)\d?[-._*xorybw012·\x{2000}-\x{2bff}\x{1f000}-\x{1faff}]{0,16}\d?)"};
// After Othello's rows, cutnode and Edax write the discs and the side to move.
const LazyRE2 kSymbolCells = {
    R"((?i)\d?[-._*xorybw0·\x{2000}-\x{2bff}\x{1f000}-\x{1faff}]{4,16}(\d?|(xblack|owhite)\d+|\d\S*(move|=)\S*))"};
const LazyRE2 kColumnLetters = {R"((?i)[\db]*|[bo]*|.*-\d+|\d*\.0+)"};
const LazyRE2 kDigitCells = {R"(\d?[012]{4,16})"};
const LazyRE2 kArrayStart = {
    R"(^((np\.)?array\(|tensor\()?(\[\s*($|[^A-Za-z%\s]|null|None)|\{\s*($|["'])))"};
const LazyRE2 kMoveRun = {R"(^(\d{3}|[a-hA-H]{3}|[a-hA-H]\d))"};

int64_t OpenBrackets(std::string_view text) {
  const auto count = [&](char bracket) { return std::ranges::count(text, bracket); };
  return count('[') + count('{') - count(']') - count('}');
}

class GridSplitter final : public Splitter {
 public:
  explicit GridSplitter(GridShape shape) : shape_(shape) {}

 private:
  struct Held {
    Line raw;
    std::string text;
    Part part = Part::kNone;
  };

  void Add(const Line& raw) override {
    const absl::StatusOr<std::string> tidy = raw.text.ok() ? Tidy(*raw.text) : raw.text;
    Held line{raw, tidy.ok() ? std::string(Trim(*tidy)) : ""};
    if (open_brackets_ > 0) {
      // A forgotten bracket must not swallow the lines that follow.
      const bool goes_on = !line.text.empty() && lines_.size() < kMaxLines &&
                           !RE2::PartialMatch(line.text, *kMoveRun);
      if (goes_on) return AddToArray(std::move(line));
      End();
    }
    if (OpenBrackets(line.text) > 0 && RE2::PartialMatch(line.text, *kArrayStart)) {
      End();
      return AddToArray(std::move(line));
    }
    if (tidy.ok()) line.part = PartOf(line.text);
    AddToGrid(std::move(line));
  }

  void AddToArray(Held line) {
    open_brackets_ += OpenBrackets(line.text);
    line.part = Part::kRow;
    lines_.push_back(std::move(line));
    if (open_brackets_ <= 0) End();
  }

  void AddToGrid(Held line) {
    if (line.part == Part::kBlank && HasRows() && !caption_) {
      // Chats and spreadsheets put blank lines within a board too.
      closed_ = Count(Part::kRow) + Count(Part::kFrame) >= shape_.height ||
                lines_.back().part == Part::kLabels;
      return;
    }
    if (line.part == Part::kCaption && !caption_) {
      caption_ = std::move(line);
      return;
    }
    const bool is_row =
        line.part == Part::kRow || (line.part == Part::kDigits && HasRows() && !closed_);
    if (!is_row && line.part != Part::kFrame && line.part != Part::kLabels) {
      End();
      return Pass(line.raw);
    }
    // A caption is the next board's if it touches only that, or if this board has one. But cutnode
    // writes its own after a blank line, and with a full stop.
    std::optional<Held> caption;
    const bool apart = closed_ && caption_ && !caption_->text.ends_with('.');
    if (!HasRows() || apart || Count(Part::kCaption) > 0)
      caption = std::exchange(caption_, std::nullopt);
    const bool past_labels =
        HasRows() && lines_.back().part == Part::kLabels && lines_.front().part != Part::kLabels;
    const bool relabelled = line.part == Part::kLabels && !HasRows() && Count(Part::kLabels) > 0;
    if (closed_ || caption || caption_ || relabelled || (is_row && past_labels) ||
        lines_.size() >= kMaxLines)
      End();
    if (caption) lines_.push_back(*std::move(caption));
    if (is_row) line.part = Part::kRow;
    lines_.push_back(std::move(line));
    if (Count(Part::kRow) == 2 * int64_t{shape_.height}) EndFirstOfTwo();
  }

  // Boards may follow each other with nothing between them. One board with too many rows must stay
  // whole, to be refused.
  void EndFirstOfTwo() {
    int rows = 0;
    const auto second = std::ranges::find_if(lines_, [&](const Held& line) {
      return line.part == Part::kRow && ++rows > shape_.height;
    });
    std::vector<Held> rest(second, lines_.end());
    lines_.erase(second, lines_.end());
    End();
    lines_ = std::move(rest);
  }

  void End() override {
    if (caption_) lines_.push_back(*std::exchange(caption_, std::nullopt));
    const bool is_board = open_brackets_ > 0 || Count(Part::kRow) > 1 ||
                          (Count(Part::kRow) == 1 && lines_.size() > 1) ||
                          Count(Part::kFrame) >= shape_.height;
    const std::vector<Held> lines = std::exchange(lines_, {});
    open_brackets_ = 0;
    closed_ = false;
    std::string text;
    for (const Held& line : lines) {
      if (!is_board) Pass(line.raw);
      text.append(text.empty() ? "" : "\n").append(line.text);
    }
    if (is_board) Found({lines.front().raw.number, std::move(text)});
  }

  bool MayBeComplete() const override {
    return open_brackets_ == 0 &&
           (lines_.size() == 1 || std::ssize(lines_) >= shape_.height || closed_);
  }

  int64_t Count(Part part) const { return std::ranges::count(lines_, part, &Held::part); }
  bool HasRows() const { return Count(Part::kRow) > 0 || Count(Part::kFrame) >= shape_.height; }

  Part PartOf(const std::string& line) const {
    if (SplitList(line).empty()) return Part::kBlank;
    if (line.size() > kMaxRowBytes) return Part::kNone;
    if (RE2::FullMatch(line, *kCaptionLine) && (line.size() > 1 || HasRows()))
      return Part::kCaption;
    std::string bare = line;
    RE2::GlobalReplace(&bare, *kNamedCell, ".");
    const bool is_run = !RE2::PartialMatch(bare, *kGap);
    if (!is_run) RE2::GlobalReplace(&bare, *kDecimals, "\\1\\2");
    RE2::GlobalReplace(&bare, *kMinusOne, "\\12");
    const bool cells_apart = std::ranges::all_of(SplitList(bare), [](const std::string& word) {
      return std::ranges::count_if(word, absl::ascii_isdigit) <= 1;
    });
    const int bars = RE2::GlobalReplace(&bare, *kBar, "");
    RE2::GlobalReplace(&bare, *kGap, "");

    if (RE2::FullMatch(bare, *kFrameLine)) return Part::kFrame;
    if (RE2::FullMatch(bare, *kLabelLine)) return Part::kLabels;
    if (bars >= shape_.width - 1 && RE2::FullMatch(bare, *kBarredCells)) return Part::kRow;
    if (RE2::FullMatch(bare, *kDigitCells)) {
      // Only a full board has no empty cell in its top row.
      const bool may_be_moves = shape_.has_column_zero
                                    ? bare.find_first_not_of('0') != std::string::npos && is_run
                                    : bare.find('0') == std::string::npos;
      const bool fits = is_run ? std::ssize(bare) == shape_.width : cells_apart;
      if (fits && !may_be_moves) return Part::kRow;
      return is_run || cells_apart ? Part::kDigits : Part::kNone;
    }
    if (!RE2::FullMatch(bare, *kSymbolCells)) return Part::kNone;
    if (!RE2::FullMatch(bare, *kColumnLetters)) return Part::kRow;
    return std::ranges::any_of(bare, absl::ascii_isdigit) ? Part::kNone : Part::kDigits;
  }

  static constexpr size_t kMaxLines = 256;  // An array may have a line for each cell.
  static constexpr size_t kMaxRowBytes = 400;

  const GridShape shape_;
  std::vector<Held> lines_;
  std::optional<Held> caption_;  // After `lines_`. It may yet turn out to be the next board's.
  bool closed_ = false;          // A blank line has followed `lines_`.
  int64_t open_brackets_ = 0;
};

}  // namespace

std::unique_ptr<Splitter> SplitGrids(GridShape shape) {
  return std::make_unique<GridSplitter>(shape);
}

}  // namespace cutnode::client
