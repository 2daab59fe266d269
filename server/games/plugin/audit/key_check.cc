#include "games/plugin/audit/key_check.h"

#include <fmt/core.h>

#include <algorithm>

#include "search/game.h"

namespace cutnode::plugin {
namespace {

constexpr size_t kMaxStatesMet = 20'000;
constexpr int64_t kNodesPerState = 16;
constexpr int64_t kNodesPerPair = 1000;

}  // namespace

std::optional<std::string> KeyCheck::Meet(const Rules::State& state, const std::string& position) {
  if (state.outcome || game_.variant().game().key == nullptr) return std::nullopt;
  if (by_key_.size() == kMaxStatesMet) by_key_.clear();
  credit_ += kNodesPerState;
  const Key key = game_.KeyOf(state);
  const Met& other =
      by_key_.try_emplace({key.index, key.check}, Met{state, position}).first->second;
  if (game_.Pack(other.state) == game_.Pack(state) || credit_ <= 0) return std::nullopt;

  nodes_left_ = kNodesPerPair;
  met_horizon_ = true;
  for (int depth = 0; std::exchange(met_horizon_, false); ++depth) {
    const Value here = Minimax(state, depth);
    const Value there = Minimax(other.state, depth);
    if (nodes_left_ < 0) break;
    if (here == there) continue;
    constexpr double kScale = PluginGame::kEvaluationScale;
    return fmt::format(
        "is the same as at \"{}\", but to depth {} the value for the side to move is {} here and "
        "{} "
        "there",
        other.position, depth, here / kScale, there / kScale);
  }
  credit_ -= kNodesPerPair - nodes_left_;
  return std::nullopt;
}

Value KeyCheck::Minimax(const Rules::State& state, int depth) {
  if (--nodes_left_ < 0) return 0;
  if (state.outcome) return *state.outcome * PluginGame::kEvaluationScale;
  met_horizon_ |= depth == 0;
  if (depth == 0) return Estimate(game_, state);
  Value best = -kInfinity;
  for (const Move move : game_.LegalMoves(state)) {
    const Rules::State child = game_.Play(state, move);
    const Value value = Minimax(child, depth - 1);
    best = std::max(best, child.mover == state.mover ? value : -value);
  }
  return ScaledStaticBounds(game_, state).Clamp(best);
}

}  // namespace cutnode::plugin
