#include "games/othello/family.h"

#include <utility>

#include "games/othello/notation/record.h"

namespace cutnode::othello {

static_assert(Family<OthelloFamily> && Expands<Othello> && SolvesLastMoves<Othello> &&
              Ranks<Othello> && HasProbCut<Othello> && SearchesShallow<Othello> &&
              OrdersMoves<Othello>);

absl::StatusOr<OthelloFamily::Setups> OthelloFamily::Open(std::string_view variant, Source source,
                                                          const Reading& reading) {
  if (!variant.empty() && variant != "8x8") {
    return absl::InvalidArgumentError("Othello is played on 8x8 alone, not on " + Quote(variant));
  }
  const auto* text = std::get_if<std::string_view>(&source);
  if (text == nullptr) {
    return absl::InvalidArgumentError("Othello takes text, such as f5d6c3, and no tree");
  }
  absl::StatusOr<Record> record = Record::Read(*text);
  if (!record.ok()) return record.status();
  if (absl::Status status = reading.empties ? record->StopAt(*reading.empties) : absl::OkStatus();
      !status.ok())
    return status;

  Setup<Othello> setup{.game = Othello(), .state = record->start()};
  for (const Move move : record->moves()) setup.Play(move);
  setup.expected = record->expected();
  setup.warnings = std::move(record->warnings());
  return setup;
}

}  // namespace cutnode::othello
