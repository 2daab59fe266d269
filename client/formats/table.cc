#include <fmt/format.h>
#include <re2/re2.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "client/formats/splitter.h"
#include "client/text/tidy.h"
#include "common/utf8.h"

namespace cutnode::client {
namespace {

using Field = std::string TableRow::*;

// A header's names, in lower case and with letters only. Of two for one field, the earlier counts.
constexpr std::pair<Field, std::string_view> kColumnNames[] = {
    {&TableRow::position, "position"},
    {&TableRow::position, "positions"},
    {&TableRow::position, "pos"},
    {&TableRow::position, "fen"},
    {&TableRow::position, "epd"},
    {&TableRow::position, "board"},
    {&TableRow::position, "moves"},
    {&TableRow::position, "movesequence"},
    {&TableRow::position, "sequence"},
    {&TableRow::position, "transcript"},
    {&TableRow::position, "pgn"},
    {&TableRow::position, "spec"},
    {&TableRow::position, "game"},
    {&TableRow::value, "expectedscore"},
    {&TableRow::value, "expectedvalue"},
    {&TableRow::value, "expected"},
    {&TableRow::value, "score"},
    {&TableRow::value, "value"},
    {&TableRow::value, "eval"},
    {&TableRow::value, "evaluation"},
    {&TableRow::value, "result"},
    {&TableRow::value, "outcome"},
    {&TableRow::value, "class"},
    {&TableRow::value, "label"},
    {&TableRow::best_move, "bm"},
    {&TableRow::best_move, "bestmove"},
    {&TableRow::best_move, "best"},
    {&TableRow::side, "side"},
    {&TableRow::side, "sidetomove"},
    {&TableRow::side, "tomove"},
    {&TableRow::side, "turn"}};

const LazyRE2 kFence = {R"(^(\x{feff})?\s*(```|~~~)[^`]*$)"};
const LazyRE2 kSeparatorLine = {R"((?i)\s*"?sep=([,;|:\t])[\s,;"]*)"};
const LazyRE2 kRule = {R"([-=_*+|: ]{3,63}|[-=_*+|: ]{65,})"};
const LazyRE2 kNumberSign = {R"(^(\x{feff})?#[,;\t])"};
const LazyRE2 kErrorCell = {R"(^\s*(#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!)))"};
const LazyRE2 kCellNames = {R"((?i)^\W*a1\W+a2\W+a3\W+a4\W)"};  // Of the UCI data set.
const LazyRE2 kTextMark = {R"(^'(\d)|(^|[,;\t])=("))"};         // They keep digits as text.

// Three letters, one of which is in no notation for moves or cells; or two of another script.
const LazyRE2 kOrdinaryWord = {R"((?i)[ilmnstu][a-z]{2}|[a-z][ilmnstu][a-z]|[a-z]{2}[ilmnstu]|)"
                               R"([\x{370}-\x{1fff}\x{3040}-\x{d7ff}]{2})"};
const LazyRE2 kSurelyPosition = {
    R"((?i)(\S+/){4}|://|\w=\w|^\W*(startpos|position (startpos|fen))|^\W*[\[{]\s*[\[\d"']|)"
    R"([-xo*.]{16}|^\W*[\w,]{30}|^\S+\W(win|loss|draw)\W*$)"};
const LazyRE2 kStartsLikeMoves = {
    R"(^\W*((\d+\.+\s*|moves )?([NBRQK]?x?[a-hA-H][1-8]|O-O|[a-h]+\b.?[-+]?\d)|\d+([^\dx]|$)))"};
const LazyRE2 kTwoWords = {
    R"((?i)[a-z][ ,;\t_:()-]+[a-z\d]|[\x{370}-\x{1fff}\x{3040}-\x{d7ff}]{2})"};

// A row's cells, without their quotes. Nothing if the last quote is still open.
std::optional<std::vector<std::string>> SplitCells(std::string_view row, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (size_t at = 0; at < row.size(); ++at) {
    if (row[at] == '"' && quoted && row.substr(at).starts_with("\"\"")) {
      cells.back() += row[at++];
    } else if (row[at] == '"' && (quoted || Trim(cells.back()).empty())) {
      quoted = !quoted;
    } else if (row[at] != separator || quoted) {
      cells.back() += row[at];
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  if (quoted) return std::nullopt;
  for (std::string& cell : cells) {
    cell = std::string(Trim(cell));
    if (cell.size() > 1 && cell.starts_with('`') && cell.ends_with('`'))
      cell = cell.substr(1, cell.size() - 2);
    if (cell.starts_with('\'')) cell.erase(0, 1);
  }
  return cells;
}

struct Header {
  // Nothing if `line` is no header.
  static std::optional<Header> Read(std::string_view line, char separator,
                                    const TableRules& rules) {
    Header header{separator, SplitCells(line, separator).value_or(std::vector<std::string>())};
    std::vector<std::string> names;
    for (const std::string& cell : header.titles) {
      std::string name = absl::AsciiStrToLower(cell.substr(0, cell.find('(')));
      if (absl::ascii_isdigit(name[0])) return std::nullopt;
      std::erase_if(name, std::not_fn(absl::ascii_isalnum));
      const bool known =
          name == "id" ||
          std::ranges::count(kColumnNames, name, &std::pair<Field, std::string_view>::second) > 0;
      if (separator == ' ' && !known) return std::nullopt;
      names.push_back(std::move(name));
    }
    header.fields.resize(names.size());
    for (const auto& [field, name] : kColumnNames) {
      const auto column = std::ranges::find(names, name);
      const bool wanted =
          field == &TableRow::position || std::ranges::count(rules.cells, field) > 0;
      if (column != names.end() && wanted && !header.Has(field))
        header.fields[column - names.begin()] = field;
    }
    return header.Has(&TableRow::position) ? std::optional(header) : std::nullopt;
  }

  bool Has(Field field) const { return std::ranges::count(fields, field) > 0; }

  std::vector<std::string> Unread() const {
    std::vector<std::string> unread;
    for (size_t i = 0; i < fields.size(); ++i) {
      if (fields[i] == nullptr && !titles[i].empty()) unread.push_back(titles[i]);
    }
    return unread;
  }

  // Whether a whole row is also a line of a suite: the position, and then at most its value.
  bool IsPlain() const {
    return fields[0] == &TableRow::position &&
           (fields.size() == 1 || (fields.size() == 2 && fields[1] == &TableRow::value));
  }

  char separator = ',';
  std::vector<std::string> titles;
  std::vector<Field> fields;  // Null for a column that is not read.
};

class TableSplitter final : public Splitter {
 public:
  TableSplitter(TableRules rules, Notify notify)
      : rules_(std::move(rules)), notify_(std::move(notify)) {}

 private:
  bool Claims(const Line& raw) const override {
    return header_ || (raw.text.ok() && RE2::PartialMatch(*raw.text, *kFence));
  }

  void Add(const Line& raw) override {
    if (!raw.text.ok()) return Give(raw);
    if (open_row_) return ContinueRow(*raw.text);
    if (RE2::PartialMatch(*raw.text, *kFence)) return CrossFence();

    if (std::string error;
        RE2::PartialMatch(*raw.text, *kErrorCell, &error)) {  // It is no comment.
      return Give({raw.number, absl::InvalidArgumentError(
                                   "the first cell is a spreadsheet's error, " + error)});
    }

    // Titles and the columns that are not read may be in any code page.
    std::string text = *raw.text;
    const bool is_utf8 = IsUtf8(text);
    if (!is_utf8) std::ranges::replace_if(text, std::not_fn(absl::ascii_isascii), '?');
    RE2::Replace(&text, *kNumberSign,
                 "id" + text.substr(std::min(text.find('#') + 1, text.size()), 1));
    const absl::StatusOr<std::string> tidy = Tidy(text);
    if (!tidy.ok()) return Give({raw.number, tidy});
    text = *tidy;
    RE2::GlobalReplace(&text, *kTextMark, "\\1\\2\\3");
    if (text.find_first_not_of(" \t\v\f,;\"") == std::string::npos) return;

    const bool expects_title = !in_list_ || outside_fence_;
    if ((expects_title || header_) && RE2::FullMatch(text, *kRule)) return;
    if (TakeHeader(raw.number, text)) return;
    if (header_) return AddRow({raw.number, text});
    const Line line{raw.number,
                    is_utf8 || Tidy(*raw.text).ok() ? UnquoteCells(Trim(text)) : Tidy(*raw.text)};
    const bool may_be_title = expects_title && held_.size() < kMaxTitles &&
                              RE2::PartialMatch(text, *kOrdinaryWord) &&
                              !RE2::PartialMatch(text, *kSurelyPosition);
    if (!may_be_title) return Give(line);
    held_.push_back({line, std::string(Trim(text))});
    if (outside_fence_) SettleHeld(Titles::kAll);
  }

  void End() override {
    if (open_row_) {
      Give({std::exchange(open_row_, std::nullopt)->number,
            absl::InvalidArgumentError("a cell's quote is not closed")});
    }
    SettleHeld(any_record_ ? Titles::kLikely : Titles::kNone);
  }

  void MakeWay() override {
    SettleHeld(Titles::kLikely);
    any_record_ = true;
    in_list_ = false;
  }

  bool MayBeComplete() const override { return !held_.empty(); }

  // What surrounds a fenced block is prose.
  void CrossFence() {
    outside_fence_ = std::exchange(in_fence_, !in_fence_);
    SettleHeld(outside_fence_ ? Titles::kLikely : Titles::kAll);
    header_.reset();
    in_list_ = false;
  }

  bool TakeHeader(int64_t number, const std::string& text) {
    if (text.size() > kMaxHeaderBytes) return false;
    if (std::string separator; RE2::FullMatch(text, *kSeparatorLine, &separator)) {
      separators_ = separator + " ";
      return true;
    }
    if (RE2::PartialMatch(text, *kCellNames)) {
      SettleHeld(Titles::kAll);
      return true;
    }
    if (!RE2::PartialMatch(text, *kOrdinaryWord)) return false;
    const char separator =
        separators_[std::min(separators_.find_first_of(text), separators_.size() - 1)];
    std::optional<Header> header =
        Header::Read(separator == ' ' ? Trim(text) : text, separator, rules_);
    // Among the rows, a cell may happen to hold a column's name.
    if (!header || (header_ && header->titles != header_->titles && !header->Unread().empty()))
      return false;
    SettleHeld(Titles::kAll);
    const bool repeated = header_ && header_->titles == header->titles;
    if (const std::vector<std::string> unread = header->Unread(); !unread.empty() && !repeated) {
      notify_(number, fmt::format("these columns are not read: {}", fmt::join(unread, ", ")));
    }
    // One name alone may as well be a title, over any kind of record.
    header_ = header->fields.size() > 1 ? std::move(header) : std::nullopt;
    return true;
  }

  // A quoted cell may span lines.
  void ContinueRow(const std::string& text) {
    Line row = *std::exchange(open_row_, std::nullopt);
    row.text->append("\n").append(text);
    if (IsUtf8(*row.text) && row.text->size() < kMaxRecordBytes) return AddRow(std::move(row));
    Give({row.number,
          absl::InvalidArgumentError("a cell's quote is not closed, or its text is not UTF-8")});
  }

  void AddRow(Line line) {
    const char separator = header_->separator;
    std::optional<std::vector<std::string>> cells =
        SplitCells(separator == ' ' ? Trim(*line.text) : *line.text, separator);
    if (!cells) {
      open_row_ = std::move(line);
      return;
    }
    const size_t columns = header_->fields.size();
    while (cells->size() > columns && cells->back().empty()) cells->pop_back();
    if ((cells->size() > columns && header_->IsPlain()) ||
        (cells->size() == 1 && header_->fields[0] != nullptr)) {
      return Give({line.number, UnquoteCells(Trim(*line.text))});
    }
    TableRow row;
    for (size_t i = 0; i < std::min(cells->size(), columns); ++i) {
      if (const Field field = header_->fields[i]) row.*field = (*cells)[i];
    }
    if (cells->size() > columns) {
      line.text = absl::InvalidArgumentError(fmt::format(
          "the row has {} cells, and the header {}; put a cell that holds \"{}\" in quotes",
          cells->size(), columns, separator));
    } else if (row.position.empty() && row.value.empty()) {
      line.text = absl::InvalidArgumentError("the row has no position");
    } else {
      if (row.position.empty())
        notify_(line.number, "warning: the position is empty, which is the start of the game");
      line.text = rules_.join(row);
    }
    Give(std::move(line));
  }

  void Give(Line record) {
    SettleHeld(Titles::kLikely);
    any_record_ = in_list_ = true;
    Found(std::move(record));
  }

  enum class Titles { kNone, kLikely, kAll };

  // Passes over the held lines that are titles, and gives the others as records.
  void SettleHeld(Titles titles) {
    for (auto& [line, text] : std::exchange(held_, {})) {
      const bool likely = rules_.words_are_titles && RE2::PartialMatch(text, *kTwoWords) &&
                          !RE2::PartialMatch(text, *kStartsLikeMoves);
      if (titles == Titles::kAll || (titles == Titles::kLikely && likely)) {
        notify_(line.number, "passed over as a title or a remark");
      } else {
        Found(std::move(line));
      }
    }
  }

  static constexpr size_t kMaxTitles = 100;
  static constexpr size_t kMaxHeaderBytes = 4096;

  const TableRules rules_;
  const Notify notify_;
  std::string separators_ = "\t;|, ";  // A header's is the first of these that it holds.
  std::optional<Header> header_;
  std::optional<Line> open_row_;
  std::vector<std::pair<Line, std::string>> held_;  // What follows them shows if they are titles.
  bool any_record_ = false;
  bool in_list_ = false;  // The last record was a line of its own, so words are a bad line.
  bool in_fence_ = false;
  bool outside_fence_ = false;
};

}  // namespace

std::unique_ptr<Splitter> SplitTable(TableRules rules, Notify notify) {
  return std::make_unique<TableSplitter>(std::move(rules), std::move(notify));
}

}  // namespace cutnode::client
