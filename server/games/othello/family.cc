#include "games/othello/family.h"

#include <utility>
#include <vector>

#include "games/othello/notation/record.h"

namespace cutnode::othello {

static_assert(Family<OthelloFamily> && Expands<Othello> && SolvesLastMoves<Othello> &&
              Ranks<Othello> && HasProbCut<Othello> && SearchesShallow<Othello> &&
              OrdersMoves<Othello>);

absl::StatusOr<OthelloFamily::Setups> OthelloFamily::Open(std::string_view variant, Source source) {
  if (!variant.empty() && variant != "8x8") {
    return absl::InvalidArgumentError("Othello is played on 8x8 alone, not on " + Quote(variant));
  }
  const auto* text = std::get_if<std::string_view>(&source);
  if (text == nullptr) {
    return absl::InvalidArgumentError("Othello takes text, such as f5d6c3, and no tree");
  }
  const absl::StatusOr<Record> record = Record::Read(*text);
  if (!record.ok()) return record.status();

  Setup<Othello> setup{.game = Othello(), .state = record->start()};
  for (const Move move : record->moves()) setup.Play(move);
  std::vector<Expected::MoveValue> listed;
  for (const auto& [move, score] : record->scores()) listed.push_back({MoveName(move), score});
  setup.expected = Expected::FromMoveValues(std::move(listed));
  return setup;
}

}  // namespace cutnode::othello
