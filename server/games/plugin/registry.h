// The plugins of this process. They are added at start-up, while no other thread looks them up.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "games/plugin/plugin.h"

namespace cutnode::plugin {

// `built_in` holds the names of the other games. Adding a game again does nothing.
absl::StatusOr<const Plugin*> Register(const cutnode_game* exported,
                                       std::span<const std::string_view> built_in);

// Gives `add` the game of each library in `paths`, or if there are none, in CUTNODE_PLUGIN, which
// lists them with colons between. An error is one line that names the library.
absl::Status LoadEach(std::vector<std::string> paths,
                      absl::FunctionRef<absl::Status(const cutnode_game*)> add);

// Null if there is none. A plugin lives as long as the process.
const Plugin* Find(std::string_view name);

}  // namespace cutnode::plugin
