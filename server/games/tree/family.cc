#include "games/tree/family.h"

#include <utility>

#include "fmt/format.h"
#include "games/quote.h"
#include "games/tree/notation/flat_reader.h"
#include "games/tree/notation/json_reader.h"

namespace cutnode::tree {
namespace {

absl::StatusOr<Graph> ReadGraph(const Source& source) {
  if (const auto* text = std::get_if<std::string_view>(&source)) return ReadJson(*text);
  if (const auto* flat = std::get_if<FlatTree>(&source)) return ReadFlat(*flat);
  return absl::InvalidArgumentError(
      "a generator is not an explicit tree; ask for the game \"generated\"");
}

}  // namespace

absl::StatusOr<TreeFamily::Setups> TreeFamily::Open(std::string_view variant, Source source) {
  if (!variant.empty()) {
    return absl::InvalidArgumentError(
        fmt::format("tree has no variant {}; name the game \"tree\"", Quote(variant)));
  }
  absl::StatusOr<Graph> graph = ReadGraph(source);
  if (!graph.ok()) return graph.status();
  const TreeGame game(*std::move(graph));
  return Setups(Setup<TreeGame>{.game = game, .state = game.Root()});
}

}  // namespace cutnode::tree
