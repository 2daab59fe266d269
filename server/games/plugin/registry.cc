#include "games/plugin/registry.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "absl/strings/str_split.h"
#include "games/quote.h"

namespace cutnode::plugin {
namespace {

std::vector<const Plugin*>& Registered() {
  static auto* const plugins = new std::vector<const Plugin*>;
  return *plugins;
}

}  // namespace

absl::StatusOr<const Plugin*> Register(const cutnode_game* exported,
                                       std::span<const std::string_view> built_in) {
  const absl::StatusOr<cutnode_game> game = Adopt(exported);
  if (!game.ok()) return game.status();
  const Plugin* namesake = Find(game->name);
  if (namesake != nullptr && namesake->game().name == game->name) return namesake;
  if (namesake != nullptr || std::ranges::count(built_in, game->name) > 0) {
    return absl::InvalidArgumentError(
        fmt::format("{} is already called {}; give this one another `name`",
                    namesake != nullptr ? "another plugin's game" : "a built-in game", game->name));
  }
  return Registered().emplace_back(new Plugin(*game));
}

absl::Status LoadEach(std::vector<std::string> paths,
                      absl::FunctionRef<absl::Status(const cutnode_game*)> add) {
  const char* listed = std::getenv("CUTNODE_PLUGIN");  // NOLINT(concurrency-mt-unsafe): never set.
  const bool from_variable = paths.empty() && listed != nullptr;
  if (from_variable) paths = absl::StrSplit(listed, ':', absl::SkipEmpty());
  for (const std::string& path : paths) {
    const absl::StatusOr<const cutnode_game*> exported = LoadLibrary(path);
    if (absl::Status status = exported.ok() ? add(*exported) : exported.status(); !status.ok()) {
      return Prefixed(
          Printable(fmt::format("{}{}", from_variable ? "CUTNODE_PLUGIN: " : "--plugin ",
                                path.empty() ? "\"\"" : path)),
          status);
    }
  }
  return absl::OkStatus();
}

const Plugin* Find(std::string_view name) {
  const auto found = std::ranges::find(Registered(), name, &Plugin::name);
  return found == Registered().end() ? nullptr : *found;
}

}  // namespace cutnode::plugin
