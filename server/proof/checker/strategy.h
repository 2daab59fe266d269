// Plays from a proof.
#pragma once

#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/rules_view.h"
#include "proof/checker/format.h"

namespace cutnode::proof {

struct Advice {
  std::string side;
  std::string move;
  bool any_move = false;  // The rules have settled this side's bound, so every move keeps it.
};

// The move that keeps the bound of the side to move, once `moves` have been played. They are apart
// by commas, spaces or dots, or run together where the game's notation allows that.
//
// `proof` has passed Check. `view` is at its position, and is not left there. Bad moves are
// InvalidArgument; NotFound means that the proof has no strategy for that side there.
absl::StatusOr<Advice> Advise(const Proof& proof, RulesView& view, std::string_view moves);

}  // namespace cutnode::proof
