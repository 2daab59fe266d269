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

// Tags beyond these are not kept, so that an answer that repeats them stays small.
constexpr size_t kMaxTagBytes = size_t{64} << 10;

constexpr std::string_view kStandardVariants[] = {"",       "standard",  "chess",
                                                  "normal", "classical", "from position"};

bool IsBoard(std::string_view word) {
  return Holds(word, "/") && !Holds(word, ".") && pgn::ResultAtEnd(word).empty();
}

// The FEN among the tags, or nothing.
absl::StatusOr<std::string_view> StartOf(const std::vector<pgn::Tag>& tags) {
  std::string_view fen;
  for (const auto& [name, value, written_name] : tags) {
    if (name == "variant" && std::ranges::count(kStandardVariants, Lowered(value)) == 0) {
      return Invalid("PGN: the variant is {}, and only standard chess is played", Quote(value));
    }
    if (name == "fen" && !fen.empty() && fen != value)
      return Invalid("PGN: there are two FEN tags");
    if (name == "fen") fen = value;
  }
  return fen;
}

std::string Unescaped(std::string_view value) {
  std::string text;
  for (size_t at = 0; at < value.size(); ++at) {
    if (value.substr(at).starts_with("\\\"") || value.substr(at).starts_with("\\\\")) ++at;
    text += absl::ascii_isspace(value[at]) ? ' ' : value[at];
  }
  return Printable(text);
}

PgnTags TagsToWrite(const std::vector<pgn::Tag>& tags, const Record& record) {
  PgnTags kept;
  std::optional<int> winner = record.winner;
  size_t bytes = 0;
  for (const auto& [name, value, written_name] : tags) {
    if (name == "result") winner = winner ? winner : pgn::WinnerOf(value);
    if (name == "result" || name == "fen" || name == "setup") continue;
    bytes += name.size() + value.size();
    if (bytes <= kMaxTagBytes) kept.emplace_back(written_name, Unescaped(value));
  }
  if (winner) kept.emplace_back("Result", *winner > 0 ? "1-0" : *winner < 0 ? "0-1" : "1/2-1/2");
  if (std::string fen = Fen(record.start); fen != kStartFen) {
    kept.insert(kept.end(), {{"SetUp", "1"}, {"FEN", std::move(fen)}});
  }
  return kept;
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
  const absl::StatusOr<std::vector<pgn::Tag>> tags = pgn::TakeTags(text, record.warnings);
  if (!tags.ok()) return tags.status();
  const absl::StatusOr<std::string_view> tagged = StartOf(*tags);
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
  record.tags = TagsToWrite(*tags, record);
  return record;
}

}  // namespace cutnode::chess
