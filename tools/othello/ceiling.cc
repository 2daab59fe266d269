#include "tools/othello/ceiling.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

namespace cutnode::othello {
namespace {

constexpr int kCeilingEmpty = 16;
constexpr uint64_t kEndless = UINT64_MAX / 2;

// The empty squares at which the order is perfect.
struct Tier {
  const char* name;
  int fewest;
  int most;
};
constexpr Tier kNoTier{"Nowhere", 0, 0};
constexpr std::array kTiers = {kNoTier, Tier{"7 to 12 empty squares", 7, 12},
                               Tier{"13 and more", 13, kSquares}, Tier{"Everywhere", 7, kSquares}};

struct Cost {
  bool passes;
  uint64_t nodes;
};

// It gives up once the nodes reach `enough`.
Cost CostOfTest(const Othello& game, const Position& position, Value gamma, Tier perfect,
                uint64_t enough = kEndless) {
  if (position.empty <= kKernelSquares) return {game.SolveLastMoves(position, gamma) >= gamma, 1};
  Expansion children;
  if (const Bounds bounds = game.Expand(position, gamma, children).bounds; bounds.Decides(gamma)) {
    return {bounds.lower >= gamma, 1};
  }
  if (position.empty >= kMinRankedSquares && children.size() > 1) {
    game.Rank(position, gamma, std::nullopt, children);
  }
  const auto child = [&](size_t index, Tier tier, uint64_t limit = kEndless) {
    return CostOfTest(game, children.After(game, position, index), 1 - gamma, tier, limit);
  };

  if (position.empty >= perfect.fewest && position.empty <= perfect.most) {
    Cost best{false, enough};
    for (size_t index = 0; index < children.size() && best.nodes > 2; ++index) {
      if (child(index, kNoTier).passes) continue;
      best = {true, std::min(best.nodes, 1 + child(index, perfect, best.nodes - 1).nodes)};
    }
    if (best.passes) return best;
  }
  Cost cost{false, 1};
  for (size_t index = 0; index < children.size() && !cost.passes && cost.nodes < enough; ++index) {
    const Cost reply = child(index, perfect, enough - cost.nodes);
    cost = {!reply.passes, cost.nodes + reply.nodes};
  }
  return cost;
}

}  // namespace

void ReportCeiling(const Othello& game, int positions, Random& random) {
  Scorer scorer;
  std::array<uint64_t, kTiers.size()> nodes{};
  for (int count = 0; count < positions;) {
    const auto position = PositionOf(game, PlayGame(game, random), kCeilingEmpty);
    if (!position) continue;
    ++count;
    const int score = scorer.Solve(game, *position);
    for (size_t tier = 0; tier < kTiers.size(); ++tier) {
      for (const int gamma : {score, score + 1}) {
        nodes[tier] += CostOfTest(game, *position, gamma, kTiers[tier]).nodes;
      }
    }
  }
  fmt::print("| cheapest refutation first | nodes | share |\n|---|--:|--:|\n");
  for (size_t tier = 0; tier < kTiers.size(); ++tier) {
    fmt::print("| {} | {} | {}% |\n", kTiers[tier].name, nodes[tier], 100 * nodes[tier] / nodes[0]);
  }
}

}  // namespace cutnode::othello
