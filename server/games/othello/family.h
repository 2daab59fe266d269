#pragma once

#include <string_view>
#include <variant>

#include "games/family.h"
#include "games/othello/game.h"

namespace cutnode::othello {

struct OthelloFamily {
  static constexpr GameInfo kInfo = {
      .name = "othello",
      .summary = "Othello (Reversi) on 8x8",
      .position_notation =
          "A transcript: f5d6c3; or 64 cells (X, O, -) from a1 to h8 and the side to move, with or "
          "without moves after; an OBF line; a game in GGF or PGN",
      .move_notation = "A square: f5; or pass",
      .value_meaning =
          "For the side to move: the final difference in discs, with empty squares to the winner",
      .example = "----OOO----OOOO--OOOOOO-OOOOOOOXOOOOXXOXOOOXOOXXOOXXXX-XOXXXXX-- X",
      .counts_empties = true,
  };

  using Setups = std::variant<Setup<Othello>>;

  static absl::StatusOr<Setups> Open(std::string_view variant, Source source,
                                     const Reading& reading = {});
};

}  // namespace cutnode::othello
