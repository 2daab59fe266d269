#include "games/plugin/plugin.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <filesystem>
#include <initializer_list>
#include <system_error>
#include <utility>

#include "absl/strings/ascii.h"
#include "games/quote.h"

namespace cutnode::plugin {
namespace {

constexpr size_t kFirstGameSize = offsetof(cutnode_game, priority) + sizeof(cutnode_game::priority);
constexpr size_t kMaxGameNameBytes = 32;
constexpr size_t kMaxLineBytes = 1000;
constexpr size_t kMaxKeptVariants = 64;

template <class... Args>
absl::Status Unfit(fmt::format_string<Args...> reason, Args&&... args) {
  return absl::InvalidArgumentError(fmt::format(reason, std::forward<Args>(args)...));
}

absl::Status CheckMembers(const cutnode_game& game) {
  for (const auto& [member, set] : {std::pair{"name", game.name != nullptr},
                                    {"open", game.open != nullptr},
                                    {"start", game.start != nullptr},
                                    {"player", game.player != nullptr},
                                    {"outcome", game.outcome != nullptr},
                                    {"moves", game.moves != nullptr},
                                    {"play", game.play != nullptr},
                                    {"move_name", game.move_name != nullptr}}) {
    if (!set) return Unfit("its cutnode_game lacks `{}`, which is required", member);
  }
  const auto [first, second] = game.player_names;
  if ((first == nullptr) != (second == nullptr) ||
      (first != nullptr &&
       (*first == '\0' || *second == '\0' || std::strcmp(first, second) == 0))) {
    return Unfit("its `player_names` must be two different names, or both NULL");
  }
  return absl::OkStatus();
}

absl::Status CheckTexts(const cutnode_game& game) {
  const std::string_view name = game.name;
  if (name.empty() || name.size() > kMaxGameNameBytes || !absl::ascii_islower(name[0]) ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string_view::npos) {
    return Unfit("its name {} is not a letter and up to {} letters, digits, - or _, in lower case",
                 Quote(name), kMaxGameNameBytes - 1);
  }
  for (const auto& [member, text] : {std::pair{"variants", game.variants},
                                     {"summary", game.summary},
                                     {"position_notation", game.position_notation},
                                     {"move_notation", game.move_notation},
                                     {"value_meaning", game.value_meaning},
                                     {"example", game.example},
                                     {"player_names", game.player_names[0]},
                                     {"player_names", game.player_names[1]},
                                     {"unit", game.unit}}) {
    if (text == nullptr || (std::strlen(text) <= kMaxLineBytes && Printable(text) == text))
      continue;
    return Unfit("its `{}` {} is not one line of UTF-8 in at most {} bytes", member, Quote(text),
                 kMaxLineBytes);
  }
  return absl::OkStatus();
}

}  // namespace

// Otherwise a plugin's call to its own `step` or `advance` would go to the C library's. A sanitizer
// must see every call, and refuses this.
static int OwnSymbolsFirst() {
  return dlsym(RTLD_DEFAULT, "__sanitizer_print_stack_trace") == nullptr ? RTLD_DEEPBIND : 0;
}

absl::StatusOr<const cutnode_game*> LoadLibrary(const std::string& path) {
  // A path without a slash would be looked for among the system's libraries.
  std::error_code error;
  const std::filesystem::path file = std::filesystem::canonical(path, error);
  if (error) return Unfit("{}", error.message());
  if (!std::filesystem::is_regular_file(file, error)) return Unfit("this is not a file");

  void* const library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL | OwnSymbolsFirst());
  if (library == nullptr) {
    std::string_view reason = dlerror();  // NOLINT(concurrency-mt-unsafe): glibc's is.
    if (reason.starts_with(file.native() + ": ")) reason.remove_prefix(file.native().size() + 2);
    return Unfit("this does not load as a shared library (cc -shared -fPIC): {}",
                 Printable(reason));
  }
  void* const entry = dlsym(library, "cutnode_plugin");
  if (entry == nullptr) {
    return Unfit(
        "the symbol cutnode_plugin is missing; define it as <cutnode/plugin.h> declares it");
  }
  return reinterpret_cast<decltype(&cutnode_plugin)>(entry)();
}

absl::StatusOr<cutnode_game> Adopt(const cutnode_game* exported) {
  if (exported == nullptr) return Unfit("its cutnode_plugin returns NULL");
  if (exported->version < 1 || exported->version > CUTNODE_PLUGIN_VERSION) {
    return Unfit(
        "it is of plugin version {}, and this cutnode knows only version {}; set `version` to "
        "CUTNODE_PLUGIN_VERSION and build it against this cutnode's header",
        exported->version, CUTNODE_PLUGIN_VERSION);
  }
  if (exported->size < kFirstGameSize) {
    return Unfit("its `size` is {}; set it to sizeof(cutnode_game)", exported->size);
  }
  cutnode_game game{};
  std::memcpy(&game, exported, std::min<size_t>(exported->size, sizeof game));
  if (absl::Status status = CheckMembers(game); !status.ok()) return status;
  if (absl::Status status = CheckTexts(game); !status.ok()) return status;
  return game;
}

absl::StatusOr<std::shared_ptr<const Variant>> Plugin::Open(std::string_view text) const {
  const std::lock_guard lock(mutex_);
  const auto kept = variants_.find(text);
  if (kept != variants_.end() && kept->second->fault().status().ok()) return kept->second;
  absl::StatusOr<std::shared_ptr<const Variant>> variant = Variant::Open(game_, text);
  if (!variant.ok()) return variant;
  if (variants_.size() == kMaxKeptVariants) variants_.clear();
  return variants_[std::string(text)] = *variant;
}

}  // namespace cutnode::plugin
