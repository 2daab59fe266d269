#pragma once

#include <cutnode/plugin.h>

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "games/plugin/variant.h"

namespace cutnode::plugin {

// Loads the library at `path` for good, and gives what its entry point returns.
absl::StatusOr<const cutnode_game*> LoadLibrary(const std::string& path);

// A library's game in this release's layout, whichever header it was built against. Every required
// member is there, and every text is clean.
absl::StatusOr<cutnode_game> Adopt(const cutnode_game* exported);

// A game and its variants. Thread-safe.
class Plugin {
 public:
  // `game` has been adopted.
  explicit Plugin(const cutnode_game& game) : game_(game) {}

  const cutnode_game& game() const { return game_; }
  std::string_view name() const { return game_.name; }

  // The same Variant as lately, so that requests share what the table holds, unless it is faulty.
  absl::StatusOr<std::shared_ptr<const Variant>> Open(std::string_view text) const;

 private:
  const cutnode_game game_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, std::shared_ptr<const Variant>, std::less<>> variants_;
};

}  // namespace cutnode::plugin
