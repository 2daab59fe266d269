#include "games/othello/notation/ggf.h"

#include <algorithm>
#include <string>

#include "absl/strings/ascii.h"
#include "games/othello/notation/notation.h"
#include "games/quote.h"
#include "games/words.h"

namespace cutnode::othello {
namespace {

// The board's size among letters for how the game was set up: "8", "s8r20". "88" is an octagon,
// and with "a" the fewer discs win. NTest writes the size 0 if it was never set.
bool IsPlainType(std::string_view type) {
  const std::string_view size =
      type.substr(std::min(type.find_first_of("0123456789"), type.size()));
  const std::string_view digits = size.substr(0, size.find_first_not_of(kDigits));
  return (digits == "8" || digits == "0" || type.empty()) && !HoldsAny(type, "aA");
}

// "+2.000", for Black. One that ends in ":r" or ":t" was not played out.
std::optional<Value> ParseResult(std::string_view value) {
  const size_t point = std::min(value.find('.'), value.size());
  const std::optional<int> score = ParseWhole(value.substr(0, point));
  return score && HoldsOnly(value.substr(point), ".0") && kAllScores.Clamp(*score) == *score
             ? score
             : std::nullopt;
}

absl::Status ReadProperty(std::string_view name, std::string_view value, Record& record) {
  const auto refuse = [&](const std::string& cause) {
    return absl::InvalidArgumentError(std::string(name) + " is " + Quote(value) + ", " + cause);
  };
  if (name == "B" || name == "W") {  // Move/evaluation/time.
    return record.Play(value.substr(0, value.find('/')), name == "B" ? Side::kMax : Side::kMin);
  }
  if ((name == "GM" && value == "2") || name == "AB" || name == "AW" || name == "SZ") {
    return refuse("as in SGF, which is not read; give GGF, PGN or a transcript");
  }
  if (name == "GM" && Lowered(value) != "othello" && Lowered(value) != "reversi") {
    return refuse("not Othello");
  }
  if (name == "TY" && !IsPlainType(value)) return refuse("but only plain Othello on 8x8 is played");
  if (name == "BO") {
    if (!value.starts_with("8") || value.starts_with("88")) return refuse("but only 8x8 is played");
    if (!record.moves().empty()) return refuse("after a move; put it before the moves");
    std::string_view cells = value.substr(1);
    const absl::StatusOr<Position> start = TakeBoard(cells);
    if (!start.ok()) return Prefixed("BO", start.status());
    if (!cells.empty()) return refuse("with more after the side to move");
    record.SetStart(*start);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Record> ReadGgf(std::string_view text) {
  Record record;
  std::optional<Value> result;
  std::string_view komi;
  text.remove_prefix(2);
  for (;;) {
    text = Trimmed(text);
    if (text.starts_with(";)")) break;
    const size_t open = text.find('[');
    const size_t close = text.find(']', open);
    if (close == std::string_view::npos) {
      return absl::InvalidArgumentError("the GGF game is cut short; it must end with \";)\"");
    }
    const std::string name = absl::AsciiStrToUpper(std::string(Trimmed(text.substr(0, open))));
    if (name.empty() || !std::ranges::all_of(name, absl::ascii_isalnum)) {
      return absl::InvalidArgumentError(Quote(text) + " is not a GGF property, such as B[f5]");
    }
    const std::string_view value = Trimmed(text.substr(open + 1, close - open - 1));
    if (absl::Status status = ReadProperty(name, value, record); !status.ok()) return status;
    if (name == "RE") result = ParseResult(value);
    if (name == "KM" && !HoldsOnly(value, "+-.0")) komi = value;
    text.remove_prefix(close + 1);
  }
  if (!komi.empty()) {
    Warn(record.warnings(),
         fmt::format("the komi of {} is not applied: values are plain differences in discs",
                     Quote(komi)));
  } else if (result) {
    record.SetFinalScore(*result);
  }
  text = Trimmed(text.substr(2));
  if (text.empty()) return record;
  return absl::InvalidArgumentError(Quote(text) + " follows the GGF game; give one game at a time");
}

}  // namespace cutnode::othello
