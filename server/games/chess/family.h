#pragma once

#include <string_view>
#include <variant>

#include "games/chess/game.h"
#include "games/family.h"
#include "search/selective/selective_mtd.h"

namespace cutnode::chess {

struct ChessFamily {
  static constexpr GameInfo kInfo = {
      .name = "chess",
      .summary = "Chess, drawn by threefold repetition, fifty moves or insufficient material",
      .position_notation = "FEN or EPD; moves, from the start or after a FEN; or a game in PGN",
      .move_notation = "UCI, such as e2e4 or e7e8q. SAN is read too",
      .value_meaning =
          "For the side to move. 0 is a draw, and a mate counts 32767 less its plies; being mated "
          "is the negative. Estimates are in centipawns",
      .example = "kbK5/pp6/1P6/8/8/8/8/R7 w - - 0 1",
  };

  using Setups = std::variant<Setup<Chess>>;

  static absl::StatusOr<Setups> Open(std::string_view variant, Source source);
};

}  // namespace cutnode::chess
