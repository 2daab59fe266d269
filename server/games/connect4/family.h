#pragma once

#include <string_view>
#include <variant>

#include "games/connect4/game.h"
#include "games/family.h"

namespace cutnode::connect4 {

struct Connect4Family {
  static constexpr GameInfo kInfo = {
      .name = "connect4",
      .summary = "Connect Four on 7x6, or on any board from 4x4 to 10x10 and more: connect4:8x7",
      .position_notation =
          "The columns played, from 1: 4453, or apart by commas or spaces; or a board, as a grid "
          "or an array",
      .move_notation = "A column, from 1",
      .value_meaning =
          "For the side to move. 0 is a draw; a win counts 1 with the winner's last stone, 2 with "
          "the one before, and so on; a loss is the negative",
      .example = "4453",
      .numbers_columns = true,
  };

  using Setups = std::variant<Setup<Connect4<SmallBoard>>, Setup<Connect4<PackedBoard>>,
                              Setup<Connect4<WideBoard>>, Setup<Connect4<LargeBoard>>>;

  static absl::StatusOr<Setups> Open(std::string_view variant, Source source,
                                     const Reading& reading = {});
};

}  // namespace cutnode::connect4
