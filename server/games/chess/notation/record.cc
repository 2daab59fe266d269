#include "games/chess/notation/record.h"

#include <optional>

#include "games/chess/notation/epd.h"
#include "games/chess/notation/fen.h"
#include "games/chess/notation/pgn.h"
#include "games/chess/notation/words.h"

namespace cutnode::chess {
namespace {

// Far more than the longest game takes, with a comment on every move.
constexpr size_t kMaxRecordBytes = size_t{4} << 20;

bool IsBoard(std::string_view word) {
  return word.find('/') != std::string_view::npos && word != "1/2-1/2";
}

}  // namespace

absl::StatusOr<Record> ReadRecord(std::string_view text) {
  if (text.size() > kMaxRecordBytes) {
    return absl::InvalidArgumentError("the text is over 4 MiB long; give one position or game");
  }
  if (text.starts_with("\xef\xbb\xbf")) text.remove_prefix(3);
  Words words(text);
  const absl::StatusOr<std::optional<std::string_view>> tagged = TakeTags(words);
  if (!tagged.ok()) return tagged.status();
  for (const std::string_view word : {"position", "startpos", "fen"}) {  // As UCI has them.
    if (words.Peek() == word) words.Take();
  }

  const bool has_board = !*tagged && IsBoard(words.Peek(";{("));
  Words implied(tagged->value_or(kStartFen));
  const absl::StatusOr<Position> start = TakeFen(has_board ? words : implied);
  if (!start.ok()) return start.status();
  Record record{*start};
  absl::Status status =
      has_board && AreOperations(words) ? ReadOperations(words, record) : ReadMoves(words, record);
  if (!status.ok()) return status;
  return record;
}

}  // namespace cutnode::chess
