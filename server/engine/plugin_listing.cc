#include <memory>
#include <string_view>
#include <utility>

#include "engine/catalog.h"
#include "games/plugin/game.h"

namespace cutnode {
namespace {

GameInfo InfoOf(const cutnode_game& game) {
  const auto text_or = [](const char* text, const char* otherwise) {
    return text != nullptr ? text : otherwise;
  };
  return {
      .name = game.name,
      .summary = text_or(game.summary, "A game from a plugin"),
      .position_notation =
          text_or(game.position_notation, "The moves played, apart by spaces or commas"),
      .move_notation = text_or(game.move_notation, "As the legal moves of a position are named"),
      .value_meaning =
          text_or(game.value_meaning, "For the side to move: above 0 is a win, and 0 a draw"),
      .example = text_or(game.example, "")};
}

}  // namespace

Listing PluginListing(const plugin::Plugin& plugin) {
  const GameInfo info = InfoOf(plugin.game());
  return {info,
          [&plugin](std::string_view variant, const Source& source,
                    const Reading& /*reading*/) -> OpenedPosition {
            auto opened = plugin.Open(variant);
            if (!opened.ok()) return opened.status();
            const auto* text = std::get_if<std::string_view>(&source);
            if (text == nullptr) return absl::InvalidArgumentError("this game takes text, no tree");
            auto setup = plugin::ReadPosition(*std::move(opened), *text);
            if (!setup.ok()) return setup.status();
            return std::make_unique<PositionOf<plugin::PluginGame>>(*std::move(setup), true);
          }};
}

}  // namespace cutnode
