// The game "tree": explicit trees, as JSON text or a list of nodes. Thread-safe.
#pragma once

#include <string_view>
#include <variant>

#include "absl/status/statusor.h"
#include "games/family.h"
#include "games/source.h"
#include "games/tree/game.h"

namespace cutnode::tree {

struct TreeFamily {
  using Setups = std::variant<Setup<TreeGame>>;

  static constexpr GameInfo kInfo = {
      .name = "tree",
      .summary = "A game tree given in full, ragged or with shared nodes",
      .position_notation =
          "JSON: a leaf is an integer, an inner node a list of children, and the root is Max. An "
          "object with value or children may add name, player (max or min) and id; {\"ref\": ID} "
          "shares the node that has that id",
      .move_notation = "The child's name, else its index from 0",
      .value_meaning = "The minimax value, for Max; leaves are any 32-bit integers",
      .example = "[[3,5],[2,9]]",
      .has_winner = false,
  };

  static absl::StatusOr<Setups> Open(std::string_view variant, Source source);
};

static_assert(Family<TreeFamily>);

}  // namespace cutnode::tree
