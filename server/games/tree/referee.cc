#include "games/tree/referee.h"

#include <array>
#include <utility>

#include "games/tree/json_reader.h"
#include "games/tree/notation.h"
#include "games/tree/rules.h"

namespace cutnode::tree {
namespace {

class RefereeRules : public TreeRules {
 public:
  using TreeRules::TreeRules;

  static constexpr RefereeTraits kTraits = {.has_winner = false, .packs_moves = false};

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

OpenedReferee OpenReferee(std::string_view position) {
  absl::StatusOr<Graph> graph = ReadJson(position);
  if (!graph.ok()) return graph.status();
  const RefereeRules rules(*std::move(graph));
  return std::make_unique<RefereeOf<RefereeRules>>(rules, rules.Root());
}

}  // namespace cutnode::tree
