#include "games/rules_view.h"

#include <array>

#include "games/generated/rules.h"
#include "games/generated/spec_text.h"
#include "games/quote.h"

namespace cutnode::generated {
namespace {

// It has no Reach: a prescribed value counts only where a leaf shows it.
class ViewedRules : public GeneratedRules {
 public:
  using GeneratedRules::GeneratedRules;

  static constexpr RulesTraits kTraits = {
      .has_winner = false, .packs_moves = false, .transposes = false};

  // The side to move follows from the height.
  std::array<uint64_t, 3> Pack(const State& state) const {
    return {state.id.older, state.id.newer,
            uint64_t{state.height} << 32 | static_cast<uint32_t>(state.value)};
  }

  std::string_view SideName(Side side) const { return side == Side::kMax ? "Max" : "Min"; }
  std::string MoveName(const State& /*state*/, Move move) const { return std::to_string(move); }
  absl::StatusOr<Move> ParseMove(const State& state, std::string_view text) const {
    return ParseIndex(text, LegalMoves(state).size());
  }
};

}  // namespace

OpenedRules OpenRules(std::string_view variant, std::string_view position) {
  if (!variant.empty()) return NoVariantError(variant);
  const absl::StatusOr<SpecText> read = ReadSpec(position);
  if (!read.ok()) return read.status();
  absl::StatusOr<Parameters> parameters = Resolve(read->spec);
  if (!parameters.ok()) return parameters.status();
  parameters->leaf_cost_us = 0;

  const ViewedRules rules(*parameters);
  auto view = std::make_unique<RulesViewOf<ViewedRules>>(rules, rules.Root());
  size_t number = 0;
  for (const std::string_view text : PathMoves(read->path)) {
    const absl::StatusOr<Move> move = PlayNamed(*view, text, ++number);
    if (!move.ok()) return Prefixed("path", move.status());
  }
  return view;
}

}  // namespace cutnode::generated
