#include "games/chess/notation/record.h"

#include <algorithm>
#include <string>
#include <vector>

#include "games/chess/notation/epd.h"
#include "games/chess/notation/fen.h"
#include "games/chess/notation/pgn.h"
#include "games/chess/notation/words.h"
#include "games/pgn.h"
#include "games/quote.h"

namespace cutnode::chess {
namespace {

// Far more than the longest game takes, with a comment on every move.
constexpr size_t kMaxRecordBytes = size_t{4} << 20;

constexpr std::string_view kStandardVariants[] = {"",       "standard",  "chess",
                                                  "normal", "classical", "from position"};

bool IsBoard(std::string_view word) {
  return Holds(word, "/") && !Holds(word, ".") && pgn::ResultAtEnd(word).empty();
}

// The FEN among the tags, or nothing.
absl::StatusOr<std::string_view> TakeStart(std::string_view& text, Warnings& warnings) {
  const absl::StatusOr<std::vector<pgn::Tag>> tags = pgn::TakeTags(text, warnings);
  if (!tags.ok()) return tags.status();
  std::string_view fen;
  for (const auto& [name, value] : *tags) {
    if (name == "variant" && std::ranges::count(kStandardVariants, Lowered(value)) == 0) {
      return Invalid("PGN: the variant is {}, and only standard chess is played", Quote(value));
    }
    if (name == "fen" && !fen.empty() && fen != value)
      return Invalid("PGN: there are two FEN tags");
    if (name == "fen") fen = value;
  }
  return fen;
}

}  // namespace

absl::StatusOr<Record> ReadRecord(std::string_view text) {
  if (text.size() > kMaxRecordBytes) {
    return absl::InvalidArgumentError("the text is over 4 MiB long; give one position or game");
  }
  const std::string plain = PlainText(text);
  text = Trimmed(plain);
  if (text.starts_with("[["))
    return Invalid("an array cannot say who may castle; give the board as a FEN");
  Record record;
  const absl::StatusOr<std::string_view> tagged = TakeStart(text, record.warnings);
  if (!tagged.ok()) return tagged.status();
  Words words(text);
  for (const std::string_view word : {"position", "startpos", "fen"}) {  // As UCI has them.
    if (words.Peek() == word) words.Take();
  }

  const bool inline_board = tagged->empty() && IsBoard(words.Peek(";{("));
  Words implied(tagged->empty() ? kStartFen : *tagged);
  const absl::StatusOr<Position> start = TakeFen(inline_board ? words : implied, &record.warnings);
  if (!start.ok()) return start.status();
  if (!inline_board && !implied.empty() && implied.rest() != ";") {
    Warn(record.warnings, Quote(implied.rest()) + " at the end of the FEN tag was passed over");
  }
  record.start = *start;
  record.has_board = inline_board || !tagged->empty();
  absl::Status status = inline_board && AreOperations(words) ? ReadOperations(words, record)
                                                             : ReadMoves(words, record);
  if (!status.ok()) return status;
  return record;
}

}  // namespace cutnode::chess
