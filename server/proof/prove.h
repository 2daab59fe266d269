// Builds the proof of a claim that a search has found, in any game.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "proof/builder.h"
#include "proof/search_adviser.h"
#include "search/parallel/team.h"

namespace cutnode::proof {

// Why a search that was stopped for `reason` has no proof.
absl::Status StoppedError(StopReason reason);

// The position in full, where the game's Text may be a summary. Nothing if it is too long, or
// if a limit stopped the writing.
template <class G>
std::optional<std::string> WholeText(const G& game, const typename G::State& state,
                                     std::span<const Move> history, size_t max_bytes) {
  if constexpr (requires { game.WholeText(state, max_bytes); }) {
    return game.WholeText(state, max_bytes);
  } else {
    return game.Text(state, history);
  }
}

// `claim` is in reported terms. If one of the owner's limits stops the proof, the error says which.
template <Game G>
absl::StatusOr<Built> Prove(const G& game, const typename G::State& root,
                            std::span<const Move> history, Bounds claim, const Budget& budget,
                            Table::View table, const Book* book, Owner& owner) {
  const std::optional<std::string> position = WholeText(game, root, history, budget.max_bytes);
  if (!position) {
    return owner.worker().Visit() ? TooLargeError(budget.max_bytes)
                                  : StoppedError(owner.stop_reason());
  }
  const ExactProbe<G> probe(game, table, owner.split_rule(), book);
  SearchAdviser<G> adviser(game, probe, root);
  absl::StatusOr<Built> built = Build(game.Name(), *position, claim, adviser, budget, owner);
  if (absl::IsAborted(built.status())) return StoppedError(owner.stop_reason());
  if (built.ok()) built->seconds = owner.seconds();
  return built;
}

}  // namespace cutnode::proof
