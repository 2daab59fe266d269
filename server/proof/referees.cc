#include "proof/referees.h"

#include <algorithm>
#include <array>

#include "games/chess/referee.h"
#include "games/connect4/referee.h"
#include "games/generated/referee.h"
#include "games/othello/referee.h"
#include "games/plugin/referee.h"
#include "games/plugin/registry.h"
#include "games/quote.h"
#include "games/tree/referee.h"

namespace cutnode::proof {
namespace {

struct BuiltIn {
  std::string_view name;
  OpenedReferee (*open)(std::string_view position) = nullptr;
  OpenedReferee (*open_variant)(std::string_view variant, std::string_view position) = nullptr;
};

constexpr auto kBuiltIns = std::to_array<BuiltIn>({
    {"chess", chess::OpenReferee},
    {.name = "connect4", .open_variant = connect4::OpenReferee},
    {"generated", generated::OpenReferee},
    {"othello", othello::OpenReferee},
    {"tree", tree::OpenReferee},
});

}  // namespace

absl::Status LoadPluginRules(const std::vector<std::string>& paths) {
  std::array<std::string_view, kBuiltIns.size()> names;
  std::ranges::transform(kBuiltIns, names.begin(), &BuiltIn::name);
  return plugin::LoadEach(
      paths, [&](const cutnode_game* game) { return plugin::Register(game, names).status(); });
}

OpenedReferee OpenReferee(std::string_view game, std::string_view position) {
  const std::string_view name = game.substr(0, game.find(':'));
  const std::string_view variant = game.substr(std::min(name.size() + 1, game.size()));
  for (const BuiltIn& rules : kBuiltIns) {
    if (rules.open != nullptr && rules.name == game) return rules.open(position);
    if (rules.open_variant != nullptr && rules.name == name) {
      return rules.open_variant(variant, position);
    }
  }
  if (const plugin::Plugin* found = plugin::Find(name)) {
    return plugin::OpenReferee(*found, variant, position);
  }
  return absl::InvalidArgumentError("this program has no rules for the game " + Quote(game) +
                                    "; if it is a plugin's, give that with --plugin");
}

}  // namespace cutnode::proof
