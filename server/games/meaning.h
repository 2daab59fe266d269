// How to speak of a game's values: for outcomes in plain terms, reviews and levels of skill.
#pragma once

#include <concepts>
#include <optional>
#include <string_view>

#include "search/value.h"

namespace cutnode {

struct Meaning {
  // If the value is a win for either side, and says how soon: the moves of both until then. The
  // sides must take turns.
  std::optional<int> plies;
  // What a lead is counted in, in the singular, and the value of one: "pawn" and 100.
  std::string_view unit;
  double unit_value = 1;
  // An estimate from which a side is very likely to win. 0 if that is not known.
  double clear_lead = 0;
};

// Optional. The value is for the side to move in `state`.
template <class G>
concept ExplainsValues = requires(const G& game, const typename G::State& state, Value value) {
  { game.MeaningOf(state, value) } -> std::same_as<Meaning>;
};

}  // namespace cutnode
