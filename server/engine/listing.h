// A game's entry in the catalog.
#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/position.h"
#include "games/family.h"

namespace cutnode {

using OpenedPosition = absl::StatusOr<std::unique_ptr<Position>>;

struct Listing {
  GameInfo info;
  std::function<OpenedPosition(std::string_view variant, Source source)> open;
};

// Instantiates the whole search for the family's games, so each has a translation unit to itself.
template <Family F>
Listing ListingOf() {
  return {F::kInfo, [](std::string_view variant, Source source) -> OpenedPosition {
            absl::StatusOr<typename F::Setups> setups = F::Open(variant, std::move(source));
            if (!setups.ok()) return setups.status();
            return std::visit(
                []<class G>(Setup<G>& setup) -> OpenedPosition {
                  return std::make_unique<PositionOf<G>>(std::move(setup), F::kInfo);
                },
                *setups);
          }};
}

// The games of this folder's CMakeLists.txt, in its order.
std::vector<Listing> BuiltInListings();

}  // namespace cutnode
