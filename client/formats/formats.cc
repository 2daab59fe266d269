#include "client/formats/formats.h"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "absl/strings/ascii.h"
#include "client/formats/wthor.h"
#include "client/text/tidy.h"
#include "common/decoder.h"

namespace cutnode::client {
namespace {

// A whole game in PGN may stand on one line, with all its comments.
constexpr size_t kMaxPgnLineBytes = size_t{1} << 20;

std::string Family(std::string_view game) {
  return absl::AsciiStrToLower(std::string(game.substr(0, game.find(':'))));
}

const LazyRE2 kNumber = {R"(([-+]?)(\d+)(?:[.,]0*)?)"};
const LazyRE2 kOutcome = {R"((?i)win|loss|draw|\d+-\d+|1/2-1/2|\*)"};

// With its sign, a value cannot be taken for a move.
absl::StatusOr<std::string> WithValue(std::string position, std::string_view gap,
                                      const std::string& value) {
  if (value.empty()) return position;
  if (std::string sign, digits; RE2::FullMatch(value, *kNumber, &sign, &digits)) {
    return fmt::format("{}{}{}{}", position, gap, sign.empty() ? "+" : sign, digits);
  }
  if (RE2::FullMatch(value, *kOutcome)) return fmt::format("{}{}{}", position, gap, value);
  return absl::InvalidArgumentError(fmt::format("the value \"{:.40}\" is no whole number", value));
}

Formats Connect4Formats(std::string_view game, bool columns_from_zero, const Notify& notify) {
  GridShape shape{7, 6, columns_from_zero};
  RE2::PartialMatch(game, R"(:([1-9]\d?)[xX]([1-9]\d?)$)", &shape.width, &shape.height);
  const auto join = [](const TableRow& row) { return WithValue(row.position, " ", row.value); };
  Formats formats{.columns = shape.width};
  formats.splitters.push_back(SplitGrids(shape));
  // On a wider board, columns have the letters of ordinary words.
  formats.splitters.push_back(SplitTable({join, {&TableRow::value}, shape.width <= 8}, notify));
  return formats;
}

Formats OthelloFormats(const Notify& notify) {
  const auto join = [](const TableRow& row) {
    const bool is_board = std::ranges::none_of(row.position, absl::ascii_isdigit);
    return WithValue(is_board && !row.side.empty() ? row.position + " " + row.side : row.position,
                     "; ", row.value);
  };
  Formats formats{.max_line_bytes = kMaxPgnLineBytes, .has_wthor = true};
  formats.splitters.push_back(SplitGgf());
  formats.splitters.push_back(SplitGrids({8, 8}));
  formats.splitters.push_back(SplitPgn());
  formats.splitters.push_back(
      SplitTable({join, {&TableRow::value, &TableRow::side}, true}, notify));
  return formats;
}

Formats ChessFormats(const Notify& notify) {
  const auto join = [](const TableRow& row) -> absl::StatusOr<std::string> {
    if (row.best_move.empty()) return row.position;
    if (std::ranges::count(row.position, '/') >= 7)
      return fmt::format("{} bm {};", row.position, row.best_move);
    return absl::InvalidArgumentError("a best move can be given only with a FEN");
  };
  Formats formats{.max_line_bytes = kMaxPgnLineBytes};
  formats.splitters.push_back(SplitPgn());
  formats.splitters.push_back(SplitTable({join, {&TableRow::best_move}, true}, notify));
  return formats;
}

struct OtherFormat {
  const char* pattern;  // For the start of the file, byte by byte.
  const char* name;
  const char* mend;
};

constexpr char kUnpack[] = "unpack it first";
constexpr char kSaveAsText[] = "save it as plain text or CSV";

constexpr OtherFormat kBinaryFormats[] = {
    {R"(^PK\x03\x04.*(Content_Types|opendocument|xl/))", "a spreadsheet or document", kSaveAsText},
    {R"(^\xd0\xcf\x11\xe0)", "a spreadsheet or document", kSaveAsText},
    {R"(^PK\x03\x04)", "a ZIP archive", kUnpack},
    {R"(^\x1f[\x8b\x9d])", "compressed with gzip or compress", kUnpack},
    {R"(^BZh\d1AY)", "compressed with bzip2", kUnpack},
    {R"(^\xfd7zXZ)", "compressed with xz", kUnpack},
    {R"(^\x28\xb5\x2f\xfd)", "compressed with zstd", kUnpack},
    {R"(^(7z\xbc\xaf|Rar!\x1a|.{257}ustar))", "an archive", kUnpack},
    {R"(^%PDF-)", "a PDF", kSaveAsText},
    {R"(^(\x89PNG|\xff\xd8\xff|GIF8[79]a))", "a picture", "give the position as text"},
    {R"(^\x93NUMPY)", "a NumPy file", "load it in Python, or save it as text"},
    {R"(^(SQLite format 3|PAR1))", "a database", kSaveAsText},
    {R"(^\x89PROOF)", "a proof", "check it with cutnode-verify"},
};

constexpr OtherFormat kTextFormats[] = {
    {R"(^\s*<[!?a-zA-Z])", "HTML or XML", kSaveAsText},
    {R"(^\{\\rtf)", "RTF", kSaveAsText},
    {R"(^\s*\(\s*;.{0,200}\b(FF\[\d\]|GM\[\d+\]))", "SGF", "give GGF, PGN or plain moves"},
    {R"(^(.{0,40}[\x01-\x08\x0e-\x19]){6})", "a binary file", "give a text file"},
};

constexpr char kTags[] = R"(^\s*(\[\w+ "[^\n]*\s*){2})";
constexpr char kPieceMove[] = R"([\s.][NQRK]x?[a-h][1-8])";

bool Shows(std::string_view head, const char* pattern) {
  RE2::Options options(RE2::Latin1);
  options.set_dot_nl(true);
  return RE2::PartialMatch(head, RE2(pattern, options));
}

// The format that `text` is plainly in, and the game that has it.
std::pair<std::string_view, std::string_view> GameFormatOf(std::string_view text) {
  if (Shows(text, R"(^[\s\d]*\(;\s*GM\[(?i:othello|reversi))")) return {"GGF", "othello"};
  if (Shows(text, R"(^([-XO]{64} [XO];[^\n]*\s*){2})")) return {"OBF", "othello"};
  if (Shows(text, R"(^(\w{1,8}(/\w{1,8}){7} [wb] [^\n]*\s*){2})")) return {"FEN or EPD", "chess"};
  if (!Shows(text, kTags)) return {};
  if (Shows(text, kPieceMove)) return {"chess in PGN", "chess"};
  if (Shows(text, R"(\s1\.\s*(?i:f5|e6)\s)") && !Shows(text, R"(\[FEN)"))
    return {"Othello in PGN", "othello"};
  return {"PGN", ""};
}

}  // namespace

Formats FormatsOf(std::string_view game, bool columns_from_zero, const Notify& notify) {
  const std::string family = Family(game);
  if (family == "connect4") return Connect4Formats(game, columns_from_zero, notify);
  if (family == "othello") return OthelloFormats(notify);
  if (family == "chess") return ChessFormats(notify);
  Formats formats;
  if (family == "tree") {
    formats.max_line_bytes = kMaxTreeTextBytes;
    formats.splitters.push_back(SplitLines());
  } else {
    formats.splitters.push_back(
        SplitTable({[](const TableRow& row) { return row.position; }}, notify));
  }
  return formats;
}

absl::Status CheckFormat(std::string_view game, std::string_view head) {
  const auto refuse = [](std::string_view name, std::string_view mend) {
    return absl::InvalidArgumentError(fmt::format("the file is {}; {}", name, mend));
  };
  const std::string family = Family(game);
  if (WthorFile::Starts(head)) {
    return family == "othello" ? absl::OkStatus()
                               : refuse("a WTHOR database", "name the game othello");
  }
  for (const auto& [pattern, name, mend] : kBinaryFormats) {
    if (Shows(head, pattern)) return refuse(name, mend);
  }
  // A plugin's notation may look like anything.
  if (family != "connect4" && family != "othello" && family != "chess") return absl::OkStatus();
  const std::string text = AsPlainText(head);
  for (const auto& [pattern, name, mend] : kTextFormats) {
    if (Shows(text, pattern)) return refuse(name, mend);
  }
  if (family != "connect4" && Shows(text, R"(^\s*(\[\s*)?\{\s*"\w+"\s*:)"))
    return refuse("JSON", "give one position a line");
  const auto [name, owner] = GameFormatOf(text);
  if (name.empty() || owner == family || (owner.empty() && family != "connect4"))
    return absl::OkStatus();
  return refuse(name, fmt::format("name the game {}", owner.empty() ? "chess or othello" : owner));
}

bool HoldsOnePosition(std::string_view game, std::string_view path) {
  return Family(game) == "tree" && !absl::AsciiStrToLower(std::string(path)).ends_with(".jsonl");
}

std::vector<std::string> SplitMoves(std::string_view game, std::string_view list) {
  if (Family(game) != "tree") return SplitList(list);
  std::vector<std::string> moves;
  const char separator = list.find(',') == std::string_view::npos ? ' ' : ',';
  for (const auto word : std::views::split(list, separator)) {
    const std::string_view move = Trim({word.begin(), word.end()});
    if (!move.empty()) moves.emplace_back(move);
  }
  return moves;
}

}  // namespace cutnode::client
