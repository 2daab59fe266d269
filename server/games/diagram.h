// A board as data, from which a client can draw and play a game whose rules it does not know.
#pragma once

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "search/game.h"

namespace cutnode {

struct Diagram {
  struct Cell {
    std::string name;
    char piece = 0;  // As the game's drawing shows it. 0 if the cell is empty.
    Side side = Side::kMax;

    bool operator==(const Cell&) const = default;
  };

  std::vector<Cell> cells;  // Row by row, from the top left as the first player sees them.
  std::vector<std::string> column_labels;
  std::vector<std::string> row_labels;  // None if no move is named by its row.
  std::vector<std::string> winning_line;
  std::string key;  // Equal exactly for equal positions of one game.
};

// A game gives `label` and `cells`. The rest follows from its rules.
struct MoveDiagram {
  std::string label;               // For people: Nf3.
  std::vector<std::string> cells;  // What a player points at to make the move, in order.
  std::string move;                // In canonical notation: g1f3.
  std::vector<Diagram::Cell> changes;
};

// Optional.
template <class G>
concept HasDiagram = requires(const G& game, const typename G::State& state, Move move) {
  { game.DiagramOf(state) } -> std::same_as<Diagram>;
  { game.DiagramOf(state, move) } -> std::same_as<MoveDiagram>;
};

struct BoardView {
  Diagram diagram;
  std::optional<MoveDiagram> last_move;
  std::vector<MoveDiagram> legal_moves;
};

// The position that `history` reaches from `state`.
template <HasDiagram G>
BoardView ViewBoard(const G& game, typename G::State state, std::span<const Move> history) {
  const auto view_move = [&](const Diagram& before, Move move) {
    MoveDiagram view = game.DiagramOf(state, move);
    view.move = game.MoveName(state, move);
    Diagram after = game.DiagramOf(game.Play(state, move));
    for (size_t i = 0; i < after.cells.size(); ++i) {
      if (after.cells[i] != before.cells[i]) view.changes.push_back(std::move(after.cells[i]));
    }
    return view;
  };
  BoardView view;
  for (const Move& move : history) {
    if (&move == &history.back()) view.last_move = view_move(game.DiagramOf(state), move);
    state = game.Play(state, move);
  }
  view.diagram = game.DiagramOf(state);
  for (const Move move : game.LegalMoves(state)) {
    view.legal_moves.push_back(view_move(view.diagram, move));
  }
  return view;
}

}  // namespace cutnode
