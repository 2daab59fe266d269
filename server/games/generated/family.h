// The game "generated": trees made lazily from a seed. Thread-safe.
#pragma once

#include <string_view>
#include <variant>

#include "absl/status/statusor.h"
#include "games/family.h"
#include "games/generated/game.h"
#include "games/source.h"

namespace cutnode::generated {

struct GeneratedFamily {
  using Setups = std::variant<Setup<GeneratedGame>>;

  static constexpr GameInfo kInfo = {
      .name = "generated",
      .summary = "A game tree of any size, made lazily from a seed",
      .position_notation =
          "key=value settings with commas between, all optional: model (independent, incremental "
          "or prescribed), width (8, or 2..5), depth, seed, range, leaf_cost_us, path, and for "
          "prescribed value and first_best",
      .move_notation = "The child's index from 0",
      .value_meaning = "The minimax value, for Max",
      .example = "model=prescribed,width=8,depth=10,seed=1,value=17,first_best=0.9",
      .has_winner = false,
  };

  // The setup's history is the text's path. A prescribed tree comes with its answer.
  static absl::StatusOr<Setups> Open(std::string_view variant, Source source);
};

static_assert(Family<GeneratedFamily>);

}  // namespace cutnode::generated
