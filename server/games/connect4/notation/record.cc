#include "games/connect4/notation/record.h"

#include <algorithm>
#include <cstdlib>
#include <span>
#include <utility>

#include "absl/strings/str_replace.h"
#include "games/connect4/notation/drawing.h"
#include "games/connect4/notation/notation.h"
#include "games/connect4/notation/players.h"
#include "games/quote.h"

namespace cutnode::connect4 {
namespace {

constexpr size_t kMaxRecordBytes = 4096;
constexpr std::string_view kSeparators = " \t\n\v\f,;|:\"[]";

// A text, cut before its last word.
struct Tail {
  explicit Tail(std::string_view text) {
    text = text.substr(0, text.find_last_not_of(kSeparators) + 1);
    word = text.substr(text.find_last_of(kSeparators) + 1);
    text.remove_suffix(word.size());
    head = text.substr(0, text.find_last_not_of(kSeparators) + 1);
    gap = text.substr(head.size());
  }

  // All but the word and what parts it from the rest. A closing bracket or quote stays.
  std::string_view before() const {
    return {head.data(), head.size() + gap.find_last_of("]\"|") + 1};
  }

  std::string_view head;
  std::string_view gap;
  std::string_view word;
};

// 1 for a win, 0 for a draw and -1 for a loss.
std::optional<int> ParseLabel(std::string_view word) {
  const std::string label = Lowered(word);
  if (label == "win" || label == "loss") return label == "win" ? 1 : -1;
  return label == "draw" ? std::optional(0) : std::nullopt;
}

// Digits in groups of three, as a spreadsheet writes a large number.
bool AreThousands(std::span<const std::string_view> groups) {
  const auto is_number = [](std::string_view group) { return HoldsOnly(group, kDigits); };
  return groups.size() > 1 && groups[0].size() <= 3 && std::ranges::all_of(groups, is_number) &&
         std::ranges::all_of(groups.subspan(1), [](auto group) { return group.size() == 3; });
}

class Reader {
 public:
  Reader(Size size, int first_column) : size_(size), record_{.first_column = first_column} {}

  absl::StatusOr<Record> Read(std::string_view text) && {
    const Tail tail(text);
    const std::optional<int> label = ParseLabel(tail.word);
    if (label) text = tail.before();
    absl::Status status = Holds(text, "://") || Holds(text, "pos=") ? ReadLink(text)
                          : IsDrawing(text, size_)                  ? ReadBoard(text)
                                                                    : ReadMoves(text);
    if (!status.ok()) return status;
    if (!label) return std::move(record_);

    const bool x_moves =
        record_.board ? record_.board->Mover() == Side::kMax : record_.moves.size() % 2 == 0;
    if (*label == 0) {
      record_.expected.value = 0;
    } else if (x_moves || label_is_for_x_) {
      record_.expected.sign = x_moves ? *label : -*label;
    } else {
      Warn(record_.warnings,
           fmt::format("{} may be meant for X or for O, and was taken for O, who is to move",
                       Quote(tail.word)));
      record_.expected.sign = *label;
    }
    return std::move(record_);
  }

 private:
  // https://connect4.gamesolver.org/?pos=4453
  absl::Status ReadLink(std::string_view text) {
    const size_t at = std::min(text.find("?pos="), text.find("&pos="));
    if (at == std::string_view::npos) {
      return Invalid("the link has no position; it should end like gamesolver's, in ?pos=4453");
    }
    const std::string_view link = text.substr(0, text.find_first_of(kSeparators, at));
    if (std::ranges::count_if(text.substr(0, at), absl::ascii_isspace) > 0) {
      return Invalid("{} comes before the link; give the link alone",
                     Quote(text.substr(0, text.find(' '))));
    }
    if (at > 0 && !Holds(link, "gamesolver")) {
      Warn(record_.warnings, "the link was read like gamesolver's, with columns from 1");
    }
    record_.first_column = 1;
    const std::string_view moves = link.substr(at + std::string_view("?pos=").size());
    AppendMoves(moves.substr(0, moves.find_first_of("&#")));
    const std::vector<std::string_view> rest = SplitWords(text.substr(link.size()), kSeparators);
    if (rest.size() == 1) record_.expected.value = ParseWhole(rest[0]);
    if (rest.empty() || record_.expected.value) return absl::OkStatus();
    return Invalid("{} follows the link; only a value may",
                   Quote(Trimmed(text.substr(link.size()))));
  }

  absl::Status ReadBoard(std::string_view text) {
    // Among cells that are numbers, a value must stand apart: else it may be a cell too many.
    const Tail tail(text);
    const std::optional<int> value = ParseWhole(tail.word);
    const bool closed = Holds(tail.gap, "]") && !Holds(tail.gap, "[");
    if (value && IsPossible(*value) && !Holds(tail.gap, "\n") &&
        (closed || tail.word[0] == '+' || !HoldsAny(tail.head, kDigits))) {
      record_.expected.value = value;
      text = tail.before();
    }
    const absl::StatusOr<Drawing> drawing = ReadDrawing(text, size_);
    if (!drawing.ok()) return drawing.status();
    label_is_for_x_ = drawing->by_columns;
    absl::StatusOr<CellGrid> board = AssignPlayers(*drawing, size_, record_.warnings);
    if (!board.ok()) return board.status();
    record_.board = *std::move(board);
    return absl::OkStatus();
  }

  // "4453", "4 4 5 3", "d,d,e,c", "[4, 4, 5, 3]", or the suite line "4453 -2".
  absl::Status ReadMoves(std::string_view text) {
    const Tail tail(text);
    const bool listed = Holds(text, "[") && !Holds(tail.gap, "]");
    const absl::StatusOr<bool> has_value = listed ? false : EndsInValue(tail);
    if (!has_value.ok()) return has_value.status();
    if (*has_value) {
      record_.expected.value = ParseWhole(tail.word);
      text = tail.head;
    }
    const std::vector<std::string_view> words = SplitWords(text, kSeparators);
    const auto is_run = [](std::string_view word) { return word.size() > 2; };
    if (*has_value && AreThousands(words) && size_.width < 10) {
      Warn(record_.warnings, fmt::format("{} was read as one run of moves, and {} as its value",
                                         Quote(text), tail.word));
    } else if (words.size() > 1 && HoldsAny(tail.head, ",;|:\t") &&
               std::ranges::any_of(words, is_run) && !AreThousands(words)) {
      Warn(record_.warnings, fmt::format("all of {} was read as moves; if these are the cells of a "
                                         "table, name them in a header",
                                         Quote(text)));
    }
    for (const std::string_view word : words) {
      if (Holds(Lowered(word), "e+") && Holds(Lowered(WithoutNumberFormat(word)), "e+")) {
        return Invalid(
            "{} is a number that a spreadsheet has rounded; format its cell as text, and enter the "
            "moves again",
            Quote(word));
      }
      const bool meant_as_one =
          words.size() > 1 && size_.width >= 10 && word.size() == 2 && HoldsOnly(word, kDigits);
      if (meant_as_one || IsColumn(word)) {
        record_.moves.emplace_back(word);
      } else {
        AppendMoves(WithoutNumberFormat(word));
      }
    }
    return absl::OkStatus();
  }

  // Whether the last word is the expected value, and not moves.
  absl::StatusOr<bool> EndsInValue(const Tail& tail) {
    const std::optional<int> value = ParseWhole(tail.word);
    if (!value) return false;
    if (!absl::ascii_isdigit(tail.word[0]) || Holds(tail.gap, "]")) return true;
    const std::vector<std::string_view> words = SplitWords(tail.head, kSeparators);
    const bool possible =
        IsPossible(*value) && (*value == 0 ? !tail.word.starts_with("00") : tail.word[0] != '0');
    if (words.size() == 1) return IsPair(words[0], tail, possible);
    if (words.empty() || !possible) return false;

    // A separator that the moves do not use parts the cells of a table.
    const auto parts_cells = [&](char letter) {
      return letter != ' ' && letter != '\n' && !Holds(tail.head, {&letter, 1});
    };
    const bool own_cell = std::ranges::any_of(tail.gap, parts_cells);
    const bool quoted = tail.head.starts_with('"') && std::ranges::count(tail.head, '"') == 1 &&
                        Holds(tail.gap, "\"");
    if (quoted || (own_cell && (AreThousands(words) || !IsColumn(tail.word)))) return true;
    if (own_cell || AreThousands(words) || !IsColumn(tail.word)) {
      Warn(record_.warnings,
           fmt::format("the last word, {0}, was read as moves; if it is the value, write +{0}",
                       tail.word));
    }
    return false;
  }

  // Whether two words without a sign are a position and its value.
  absl::StatusOr<bool> IsPair(std::string_view first, const Tail& tail, bool possible) {
    const bool spaced = !HoldsAny(tail.gap, ",;");
    if (IsColumn(first) && !spaced) return false;
    if (IsColumn(first) && IsColumn(tail.word)) {
      return Invalid(
          "\"{0} {1}\" is ambiguous; write \"{0},{1}\" for two moves, or \"{0} +{1}\" for one move "
          "and its score",
          first, tail.word);
    }
    if (!possible) {
      Warn(record_.warnings,
           fmt::format("{} is no possible value, so it was read as moves", tail.word));
    }
    return possible;
  }

  // "45.461.667", "4453.0" and "4.453E+03" are numbers to a spreadsheet.
  std::string WithoutNumberFormat(std::string_view word) {
    std::string bare(word);
    if (AreThousands(SplitWords(word, ".'"))) {
      bare = absl::StrReplaceAll(bare, {{".", ""}, {"'", ""}});
    } else if (const size_t e = Lowered(word).find("e+");
               e != std::string::npos && e > 1 && word[1] == '.' &&
               ParseWhole(word.substr(e + 2)) == static_cast<int>(e) - 2) {
      bare = bare.substr(0, e).erase(1, 1);                  // All its digits are there.
    } else if (word.ends_with(".0") && word.size() <= 17) {  // A double holds 15 digits.
      bare.resize(word.size() - 2);
    }
    if (bare != word)
      Warn(record_.warnings, fmt::format("{} was read as {}", Quote(word), Quote(bare)));
    return bare;
  }

  void AppendMoves(std::string_view run) {
    const bool has_ten = size_.width >= 10 && record_.first_column == 1;
    for (const std::string_view move : SplitRun(run, has_ten)) record_.moves.emplace_back(move);
  }

  bool IsColumn(std::string_view word) const {
    return ParseColumn(word, size_, record_.first_column).ok();
  }

  // The quickest win is with the seventh stone.
  bool IsPossible(int value) const {
    const Value most = WinWith(size_.width * size_.height - 6);
    return value >= -most && value <= most;
  }

  Size size_;
  Record record_;
  bool label_is_for_x_ = false;
};

}  // namespace

absl::StatusOr<Record> ReadRecord(std::string_view text, Size size, int first_column) {
  if (text.size() > kMaxRecordBytes) {
    return Invalid(
        "a Connect Four position has at most {} bytes, and this has {}; send one at a time",
        kMaxRecordBytes, text.size());
  }
  return Reader(size, first_column).Read(Trimmed(PlainText(text)));
}

}  // namespace cutnode::connect4
