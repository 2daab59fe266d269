// Builds the proof of a claim that a search has found, in any game.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "absl/functional/function_ref.h"
#include "proof/builder.h"
#include "proof/search_adviser.h"
#include "search/pool.h"

namespace cutnode::proof {

struct Order {
  Bounds claim;  // In reported terms.
  const Budget& budget;
  Table& table;
  Pool& pool;
  SearchOptions options;  // Its limits on time and nodes hold; its depth and window do not.
  const StopSignal& stop;
};

// Why a search that was stopped for `reason` has no proof.
absl::Status StoppedError(StopReason reason);

// Runs `build` on this thread, as the owner of a team. If a limit stops it, says which.
absl::StatusOr<Built> WithTeam(const Order& order, int grain,
                               absl::FunctionRef<absl::StatusOr<Built>(Worker&, SplitRule)> build);

// The position in full, where the game's Text may be a summary. Nothing if it is too long.
template <class G>
std::optional<std::string> WholeText(const G& game, const typename G::State& state,
                                     std::span<const Move> history, size_t max_bytes) {
  if constexpr (requires { game.WholeText(state, max_bytes); }) {
    return game.WholeText(state, max_bytes);
  } else {
    return game.Text(state, history);
  }
}

template <Game G>
absl::StatusOr<Built> Prove(const G& game, const typename G::State& root,
                            std::span<const Move> history, const Order& order) {
  const std::optional<std::string> position =
      WholeText(game, root, history, order.budget.max_bytes);
  if (!position) return TooLargeError(order.budget.max_bytes);
  int grain = kDefaultGrain;
  if constexpr (StatesGrain<G>) grain = game.Grain();
  return WithTeam(order, grain, [&](Worker& worker, SplitRule split_rule) {
    SearchAdviser<G> adviser(game, root, worker, order.table.NewView(order.options.cold),
                             split_rule);
    return Build(game.Name(), *position, order.claim, adviser, order.budget);
  });
}

}  // namespace cutnode::proof
