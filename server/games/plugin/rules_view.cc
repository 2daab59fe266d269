#include "games/plugin/rules_view.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "games/plugin/notation.h"

namespace cutnode::plugin {
namespace {

class AscendingRules : public NamedRules {
 public:
  using NamedRules::NamedRules;

  static constexpr RulesTraits kTraits = {.packs_moves = false};

  MoveList LegalMoves(const State& state) const {
    MoveList moves = NamedRules::LegalMoves(state);
    std::ranges::sort(moves);
    moves.erase(std::unique(moves.begin(), moves.end()), moves.end());
    return moves;
  }

  Bounds Reach(const State& /*state*/) const {
    return {-variant().max_value(), variant().max_value()};
  }
};

}  // namespace

OpenedRules OpenRules(const Plugin& plugin, std::string_view variant, std::string_view position) {
  absl::StatusOr<std::shared_ptr<const Variant>> opened = plugin.Open(variant);
  if (!opened.ok()) return opened.status();
  const AscendingRules rules(*std::move(opened));
  const absl::StatusOr<Transcript> transcript = rules.Split(position);
  if (!transcript.ok()) return transcript.status();
  auto view = std::make_unique<RulesViewOf<AscendingRules>>(rules, transcript->start);
  size_t number = 0;
  for (const std::string_view text : transcript->moves) {
    const absl::StatusOr<Move> move = PlayNamed(*view, text, ++number);
    if (!move.ok()) return view->status().ok() ? move.status() : view->status();
  }
  return view;
}

}  // namespace cutnode::plugin
