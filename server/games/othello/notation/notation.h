// Othello as text. Errors give the cause and the mend.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "games/diagram.h"
#include "games/othello/rules/rules.h"

namespace cutnode::othello {

std::string_view SideName(Side side);
std::string MoveName(Move move);
// 64 cells from a1 to h8, a space, and the side to move.
std::string BoardText(const Position& position);
std::string DrawBoard(const Position& position);
Diagram DiagramOf(const Position& position);

// A square, or a pass in any of its spellings, legal or not.
absl::StatusOr<Move> ReadMove(std::string_view text);
// A legal move of an unfinished game.
absl::StatusOr<Move> ParseMove(const Position& position, std::string_view text);

// Whether `text` starts with a board's cells, and not with moves.
bool StartsWithBoard(std::string_view text);
// Takes the cells and the side to move off the front of `text`. Spaces may part the cells.
absl::StatusOr<Position> TakeBoard(std::string_view& text);

// The rules with their notation, as the search and the view both need them.
struct NotatedRules : Rules {
  static std::string_view SideName(Side side) { return othello::SideName(side); }
  static std::string MoveName(const State& /*state*/, Move move) { return othello::MoveName(move); }
  static absl::StatusOr<Move> ParseMove(const State& state, std::string_view text) {
    return othello::ParseMove(state, text);
  }
  // The pass that must come before the move `text`, if that is no pass itself.
  static std::optional<Move> ImpliedMove(const State& state, std::string_view text) {
    const bool left_out = MustPass(state) && ReadMove(text).value_or(kPass) != kPass;
    return left_out ? std::optional(kPass) : std::nullopt;
  }

  static Diagram DiagramOf(const State& state) { return othello::DiagramOf(state); }
  static MoveDiagram DiagramOf(const State& /*state*/, Move move) {
    MoveDiagram diagram{othello::MoveName(move)};
    if (move != kPass) diagram.cells = {diagram.label};
    return diagram;
  }
};

}  // namespace cutnode::othello
