#include "engine/catalog.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <string>
#include <utility>
#include <variant>

#include "absl/strings/ascii.h"
#include "games/plugin/registry.h"
#include "games/quote.h"

namespace cutnode {
namespace {

std::vector<Listing>& Listings() {
  static auto* const listings = new std::vector<Listing>(BuiltInListings());
  return *listings;
}

std::string GameNameOf(const PositionRequest& request) {
  if (!request.game.empty()) return absl::AsciiStrToLower(request.game);
  if (std::holds_alternative<FlatTree>(request.source)) return "tree";
  return std::holds_alternative<GeneratorSpec>(request.source) ? "generated" : "";
}

std::vector<std::string_view> Names() {
  std::vector<std::string_view> names;
  names.reserve(Listings().size());
  for (const Listing& listing : Listings()) names.push_back(listing.info.name);
  return names;
}

absl::Status UnknownGameError(std::string_view name) {
  return absl::InvalidArgumentError(fmt::format("position.game: there is no game {}; use one of {}",
                                                Quote(name), fmt::join(Names(), ", ")));
}

}  // namespace

absl::StatusOr<const plugin::Plugin*> AddPlugin(const cutnode_game* exported) {
  const std::vector<std::string_view> names = Names();
  absl::StatusOr<const plugin::Plugin*> added = plugin::Register(exported, names);
  if (added.ok() && std::ranges::count(names, (*added)->name()) == 0) {
    Listings().push_back(PluginListing(**added));
  }
  return added;
}

std::vector<GameInfo> ListGames() {
  std::vector<GameInfo> games;
  games.reserve(Listings().size());
  for (const Listing& listing : Listings()) games.push_back(listing.info);
  return games;
}

OpenedPosition OpenPosition(PositionRequest request) {
  const std::string game = GameNameOf(request);
  const std::string_view name = std::string_view(game).substr(0, game.find(':'));
  const std::string_view variant =
      std::string_view(game).substr(std::min(name.size() + 1, game.size()));
  const auto listing = std::ranges::find_if(
      Listings(), [&](const Listing& candidate) { return candidate.info.name == name; });
  if (listing == Listings().end()) return UnknownGameError(name);

  if (request.reading.columns_from_zero && !listing->info.numbers_columns) {
    return Invalid("position.columns_from: {} has no numbered columns; leave it out", name);
  }
  if (request.reading.empties && !listing->info.counts_empties) {
    return Invalid("position.empties: it does not apply to {}; leave it out", name);
  }

  OpenedPosition position = listing->open(variant, std::move(request.source), request.reading);
  if (!position.ok()) {
    // The variant is at fault if the game's own example meets the same error.
    const bool bad_variant =
        !variant.empty() &&
        listing->open(variant, listing->info.example, {}).status() == position.status();
    return Prefixed(bad_variant ? "position.game" : "position", position.status());
  }
  const absl::Status played = (*position)->Play(request.moves);
  if (absl::Status status = StatusOf((*position)->fault()); !status.ok()) return status;
  if (!played.ok()) return Prefixed("position.moves", played);
  return position;
}

}  // namespace cutnode
