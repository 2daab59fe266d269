#include "engine/catalog.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ranges>
#include <string>
#include <utility>
#include <variant>

#include "absl/strings/ascii.h"
#include "games/connect4/family.h"
#include "games/generated/family.h"
#include "games/quote.h"
#include "games/tree/family.h"

namespace cutnode {
namespace {

using OpenedPosition = absl::StatusOr<std::unique_ptr<Position>>;

struct Listing {
  GameInfo info;
  OpenedPosition (*open)(std::string_view variant, Source source);
};

template <Family F>
constexpr Listing ListingOf() {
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

constexpr std::array kListings = {
    ListingOf<connect4::Connect4Family>(),
    ListingOf<tree::TreeFamily>(),
    ListingOf<generated::GeneratedFamily>(),
};

std::string GameNameOf(const PositionRequest& request) {
  if (!request.game.empty()) return absl::AsciiStrToLower(request.game);
  if (std::holds_alternative<FlatTree>(request.source)) return "tree";
  return std::holds_alternative<GeneratorSpec>(request.source) ? "generated" : "";
}

absl::Status UnknownGameError(std::string_view name) {
  std::vector<std::string_view> names;
  names.reserve(kListings.size());
  for (const Listing& listing : kListings) names.push_back(listing.info.name);
  return absl::InvalidArgumentError(fmt::format("position.game: there is no game {}; use one of {}",
                                                Quote(name), fmt::join(names, ", ")));
}

}  // namespace

std::vector<GameInfo> ListGames() {
  std::vector<GameInfo> games;
  games.reserve(kListings.size());
  for (const Listing& listing : kListings) games.push_back(listing.info);
  return games;
}

absl::StatusOr<std::unique_ptr<Position>> OpenPosition(PositionRequest request) {
  const std::string game = GameNameOf(request);
  const std::string_view name = std::string_view(game).substr(0, game.find(':'));
  const std::string_view variant =
      std::string_view(game).substr(std::min(name.size() + 1, game.size()));
  const auto* listing = std::ranges::find_if(
      kListings, [&](const Listing& candidate) { return candidate.info.name == name; });
  if (listing == kListings.end()) return UnknownGameError(name);

  OpenedPosition position = listing->open(variant, std::move(request.source));
  if (!position.ok()) {
    // The variant is at fault if the game's own example meets the same error.
    const bool bad_variant =
        !variant.empty() &&
        listing->open(variant, listing->info.example).status() == position.status();
    return Prefixed(bad_variant ? "position.game" : "position", position.status());
  }
  if (absl::Status status = (*position)->Play(request.moves); !status.ok()) {
    return Prefixed("position.moves", status);
  }
  return position;
}

}  // namespace cutnode
