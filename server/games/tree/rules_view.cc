#include "games/rules_view.h"

#include <array>
#include <utility>

#include "games/tree/notation/json_reader.h"
#include "games/tree/notation/notation.h"
#include "games/tree/rules.h"

namespace cutnode::tree {
namespace {

class ViewedRules : public TreeRules {
 public:
  using TreeRules::TreeRules;

  static constexpr RulesTraits kTraits = {.has_winner = false, .packs_moves = false};

  std::array<uint32_t, 2> Pack(const State& state) const {
    return {state.node, static_cast<uint32_t>(state.side)};
  }

  std::string_view SideName(Side side) const { return side == Side::kMax ? "Max" : "Min"; }
  std::string MoveName(const State& state, Move move) const {
    return tree::MoveName(graph(), state.node, move);
  }
  absl::StatusOr<Move> ParseMove(const State& state, std::string_view text) const {
    return tree::ParseMove(graph(), state.node, text);
  }
};

}  // namespace

OpenedRules OpenRules(std::string_view variant, std::string_view position) {
  if (!variant.empty()) return NoVariantError(variant);
  absl::StatusOr<Graph> graph = ReadJson(position);
  if (!graph.ok()) return graph.status();
  const ViewedRules rules(*std::move(graph));
  return std::make_unique<RulesViewOf<ViewedRules>>(rules, rules.Root());
}

}  // namespace cutnode::tree
