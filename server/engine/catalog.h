// The list of games.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/engine.h"
#include "engine/position.h"
#include "games/plugin/plugin.h"

namespace cutnode {

using OpenedPosition = absl::StatusOr<std::unique_ptr<Position>>;

struct Listing {
  GameInfo info;
  std::function<OpenedPosition(std::string_view variant, Source source, const Reading& reading)>
      open;
};

// Instantiates the whole search for the family's games, so each has a translation unit to itself.
template <Family F>
Listing ListingOf() {
  return {F::kInfo,
          [](std::string_view variant, Source source, const Reading& reading) -> OpenedPosition {
            absl::StatusOr<typename F::Setups> setups;
            if constexpr (F::kInfo.numbers_columns || F::kInfo.counts_empties) {
              setups = F::Open(variant, std::move(source), reading);
            } else {
              setups = F::Open(variant, std::move(source));
            }
            if (!setups.ok()) return setups.status();
            return std::visit(
                []<class G>(Setup<G>& setup) -> OpenedPosition {
                  return std::make_unique<PositionOf<G>>(std::move(setup), F::kInfo.has_winner);
                },
                *setups);
          }};
}

// The games of games/CMakeLists.txt, in its order.
std::vector<Listing> BuiltInListings();

// All plugins share one instance of the search. `plugin` must outlive the listing.
Listing PluginListing(const plugin::Plugin& plugin);

// Adds a game for good, at start-up: no other thread may be using the engine.
absl::StatusOr<const plugin::Plugin*> AddPlugin(const cutnode_game* exported);

std::vector<GameInfo> ListGames();
OpenedPosition OpenPosition(PositionRequest request);

}  // namespace cutnode
