#include "games/rules_view.h"

#include <array>
#include <vector>

#include "games/connect4/lemmas.h"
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
  using Rules<B>::board;
  using typename Rules<B>::Bits;

  struct State : Stones<Bits> {
    bool reflected = false;  // The stones are the mirror image of those that the players see.
  };

  static constexpr RulesTraits kTraits = {.has_lemmas = true};

  State Play(const State& state, Move column) const {
    return {Rules<B>::Play(state, column), state.reflected};
  }

  // Neither side can win sooner than with its next stone.
  Bounds Reach(const State& state) const {
    return {-WinWith(state.empty - 1), WinWith(state.empty)};
  }

  bool Secures(const State& state, Side side, Value bound) const {
    const Lemmas<B> lemmas(*this);
    return side == this->Mover(state) ? lemmas.SecureMover(state, bound)
                                      : lemmas.SecureWaiter(state, bound);
  }

  std::array<Bits, 2> Pack(const State& state) const { return {state.own, state.all}; }

  // A stone is live if it lies in a line that holds none of the other side's. The first word also
  // marks the cell above each column's stones.
  std::array<Bits, 2> PackLive(const State& state) const {
    const auto live = [&](Bits stones) {
      return stones & CellsInFours(board().cells() & ~(state.all ^ stones), board().stride());
    };
    return {live(state.own) | (state.all + board().bottom()), live(state.theirs())};
  }

  State Reflect(const State& state) const {
    return {{board().Mirror(state.own), board().Mirror(state.all), state.empty}, !state.reflected};
  }
  bool LeansRight(const State& state) const {
    const Bits image = board().Mirror(state.all);
    return state.all != image ? state.all > image : state.own > board().Mirror(state.own);
  }

  std::string_view SideName(Side side) const { return connect4::SideName(side); }
  std::string MoveName(const State& state, Move column) const {
    return ColumnName(Seen(state, column));
  }
  absl::StatusOr<Move> ParseMove(const State& state, std::string_view text) const {
    absl::StatusOr<Move> column = ParseColumn(text, board().size());
    if (!column.ok()) return column;
    if (this->CellOf(state, Seen(state, *column)) != 0) return Seen(state, *column);
    return FullColumnError(*column, this->LegalMoves(state.reflected ? Reflect(state) : state));
  }

 private:
  // Turns a column of the state into that of the players, and back.
  Move Seen(const State& state, Move column) const {
    return state.reflected ? board().size().width - 1 - column : column;
  }
};

template <class B>
std::unique_ptr<RulesView> AtBoard(const CellGrid& grid) {
  const ViewedRules<B> rules(grid.size());
  const typename ViewedRules<B>::State start{grid.StonesOn(rules.board())};
  return std::make_unique<RulesViewOf<ViewedRules<B>>>(rules, start);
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
  absl::Status not_canonical =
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
