// The rules of chess. A draw that could be claimed ends the game.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/chess/notation/move_text.h"
#include "games/chess/rules/moves.h"
#include "games/chess/rules/position.h"
#include "search/game.h"
#include "search/selective/mate.h"

namespace cutnode::chess {

struct Rules {
  using State = Position;

  static std::optional<Value> Outcome(const Position& position) {
    if (position.Drawn()) return 0;
    if (CanMove(position.board)) return std::nullopt;
    return position.board.checkers != 0 ? -MateAt(position.ply) : 0;
  }

  static MoveList LegalMoves(const Position& position) {
    return position.Drawn() ? MoveList() : MovesOn(position.board);
  }

  static Position Play(const Position& position, Move move) {
    Position after = position;
    after.Play(move);
    return after;
  }

  static Side Mover(const Position& position) {
    return position.board.mover == kWhite ? Side::kMax : Side::kMin;
  }

  // Bounds on every end of an unfinished game: neither side mates sooner than with its next move.
  static Bounds Reach(const Position& position) {
    return {-MateAt(position.ply + 2), MateAt(position.ply + 1)};
  }

  static std::string_view SideName(Side side) {
    return ColorName(side == Side::kMax ? kWhite : kBlack);
  }
  static std::string MoveName(const Position& /*position*/, Move move) { return UciName(move); }
  static absl::StatusOr<Move> ParseMove(const Position& position, std::string_view text) {
    return ReadMove(position.board, text);
  }
};

}  // namespace cutnode::chess
