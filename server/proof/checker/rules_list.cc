#include "proof/checker/rules_list.h"

#include <algorithm>

#include "games/plugin/registry.h"
#include "games/plugin/rules_view.h"
#include "games/quote.h"

namespace cutnode::proof {

absl::Status LoadPluginRules(const std::vector<std::string>& paths) {
  std::vector<std::string_view> names;
  for (const auto& [name, open] : BuiltInRules()) names.push_back(name);
  return plugin::LoadEach(
      paths, [&](const cutnode_game* game) { return plugin::Register(game, names).status(); });
}

OpenedRules OpenRules(std::string_view game, std::string_view position) {
  const std::string_view name = game.substr(0, game.find(':'));
  const std::string_view variant = game.substr(std::min(name.size() + 1, game.size()));
  static const auto built_in = BuiltInRules();
  if (const auto found = built_in.find(name); found != built_in.end()) {
    return found->second(variant, position);
  }
  if (const plugin::Plugin* found = plugin::Find(name)) {
    return plugin::OpenRules(*found, variant, position);
  }
  return absl::InvalidArgumentError("this program has no rules for the game " + Quote(game) +
                                    "; if it is a plugin's, give that with --plugin");
}

}  // namespace cutnode::proof
