#include "games/rules_view.h"

#include <array>
#include <vector>

#include "games/connect4/notation/grid.h"
#include "games/connect4/notation/notation.h"
#include "games/quote.h"
#include "games/words.h"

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
std::unique_ptr<RulesView> AtBoard(const CellGrid& grid) {
  const ViewedRules<B> rules(grid.size());
  return std::make_unique<RulesViewOf<ViewedRules<B>>>(rules, grid.StonesOn(rules.board()));
}

}  // namespace

OpenedRules OpenRules(std::string_view variant, std::string_view position) {
  const absl::StatusOr<Size> size = ParseSize(variant);
  if (!size.ok()) return size.status();
  const bool is_board = Holds(position, "/");
  const absl::StatusOr<CellGrid> start =
      is_board ? CellGrid::FromText(position, *size) : CellGrid(*size);
  if (!start.ok()) return start.status();

  std::unique_ptr<RulesView> view =
      SmallBoard::Fits(*size) ? AtBoard<SmallBoard>(*start) : AtBoard<LargeBoard>(*start);
  if (is_board) return view;
  const absl::Status not_canonical =
      absl::InvalidArgumentError(Quote(position) + " is not in the canonical notation");
  std::vector<Move> history;
  for (const std::string_view text :
       size->width >= 10 ? SplitWords(position, ",") : SplitRun(position, /*has_ten=*/false)) {
    if (!ParseColumn(text, *size).ok()) return not_canonical;
    const absl::StatusOr<Move> move = PlayNamed(*view, text, history.size() + 1);
    if (!move.ok()) return move.status();
    history.push_back(*move);
  }
  if (TranscriptText(history, *size) != position) return not_canonical;
  return view;
}

}  // namespace cutnode::connect4
