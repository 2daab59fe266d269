#include "games/rules_view.h"

#include <array>
#include <vector>

#include "games/connect4/notation.h"
#include "games/quote.h"

namespace cutnode::connect4 {
namespace {

template <class B>
class ViewedRules : public Rules<B> {
 public:
  using Rules<B>::Rules;
  using typename Rules<B>::State;

  static constexpr RulesTraits kTraits = {};

  // Neither side can win sooner than with its next stone.
  Bounds Reach(const State& state) const {
    return {-WinWith(state.empty - 1), WinWith(state.empty)};
  }

  std::array<typename B::Bits, 2> Pack(const State& state) const { return {state.own, state.all}; }

  std::string_view SideName(Side side) const { return connect4::SideName(side); }
  std::string MoveName(const State& /*state*/, Move column) const { return ColumnName(column); }
  absl::StatusOr<Move> ParseMove(const State& state, std::string_view text) const {
    absl::StatusOr<Move> column = ParseColumn(text, this->board().size());
    if (!column.ok() || this->CellOf(state, *column) != 0) return column;
    return FullColumnError(*column, this->LegalMoves(state));
  }
};

template <class B>
std::unique_ptr<RulesView> AtStart(Size size) {
  const ViewedRules<B> rules(size);
  return std::make_unique<RulesViewOf<ViewedRules<B>>>(rules, rules.Start());
}

}  // namespace

OpenedRules OpenRules(std::string_view variant, std::string_view position) {
  const absl::StatusOr<Size> size = ParseSize(variant);
  if (!size.ok()) return size.status();
  const absl::StatusOr<Transcript> transcript = SplitTranscript(position, *size);
  if (!transcript.ok()) return transcript.status();

  std::unique_ptr<RulesView> view =
      SmallBoard::Fits(*size) ? AtStart<SmallBoard>(*size) : AtStart<LargeBoard>(*size);
  std::vector<Move> history;
  for (const std::string_view text : transcript->moves) {
    const absl::StatusOr<Move> move = PlayNamed(*view, text, history.size() + 1);
    if (!move.ok()) return move.status();
    history.push_back(*move);
  }
  if (TranscriptText(history, *size) != position) {
    return absl::InvalidArgumentError(Quote(position) + " is not in the canonical notation");
  }
  return view;
}

}  // namespace cutnode::connect4
