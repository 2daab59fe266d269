#include "games/chess/family.h"

#include <utility>

#include "games/chess/notation/record.h"

namespace cutnode::chess {

static_assert(Family<ChessFamily> && Tactical<Chess>);

absl::StatusOr<ChessFamily::Setups> ChessFamily::Open(std::string_view variant, Source source) {
  if (!variant.empty()) return absl::InvalidArgumentError("chess has no variants; use \"chess\"");
  const auto* text = std::get_if<std::string_view>(&source);
  if (text == nullptr) {
    return absl::InvalidArgumentError("chess takes text, such as a FEN, and no tree");
  }
  absl::StatusOr<Record> record = ReadRecord(*text);
  if (!record.ok()) return record.status();
  Setup<Chess> setup{.game = Chess(std::move(record->tags), record->moves.size()),
                     .state = {record->start}};
  for (const Move move : record->moves) setup.Play(move);
  setup.expected = std::move(record->expected);
  setup.warnings = std::move(record->warnings);
  return setup;
}

}  // namespace cutnode::chess
