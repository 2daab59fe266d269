// Opening, building and solving explicit trees in tests.
#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "games/tree/family.h"

namespace cutnode::tree {

inline TreeGame MustOpen(Source source) {
  auto setups = TreeFamily::Open("", std::move(source));
  if (!setups.ok()) throw std::runtime_error(setups.status().ToString());
  return std::get<0>(*setups).game;
}

inline std::string Refusal(Source source) {
  const absl::Status status = TreeFamily::Open("", std::move(source)).status();
  return absl::IsInvalidArgument(status) ? std::string(status.message()) : "not refused";
}

// The value for Max.
inline Value Minimax(const TreeGame& game, const TreeGame::State& state) {
  const Value sign = game.Mover(state) == Side::kMax ? 1 : -1;
  if (const std::optional<Value> outcome = game.Outcome(state)) return sign * *outcome;
  Value best = -kInfinity;
  for (const Move move : game.LegalMoves(state)) {
    best = std::max(best, sign * Minimax(game, game.Play(state, move)));
  }
  return sign * best;
}

struct PlainNode {
  std::vector<uint32_t> children;
  std::optional<int32_t> value;
  std::optional<Side> player;
  std::string name;
};

inline FlatTree Flatten(const std::vector<PlainNode>& nodes) {
  FlatTree flat;
  for (const PlainNode& node : nodes) {
    flat.children.insert(flat.children.end(), node.children.begin(), node.children.end());
    flat.names += node.name;
    flat.nodes.push_back({static_cast<uint32_t>(flat.children.size()),
                          static_cast<uint32_t>(flat.names.size()), node.value, node.player});
  }
  return flat;
}

// Each node has the next one as all of its children.
inline FlatTree Ladder(uint32_t depth, uint32_t width) {
  std::vector<PlainNode> nodes;
  for (uint32_t i = 1; i <= depth; ++i) nodes.push_back({std::vector<uint32_t>(width, i)});
  nodes.push_back({.value = 7});
  return Flatten(nodes);
}

inline std::string Nested(size_t depth, const std::string& inner) {
  return std::string(depth, '[') + inner + std::string(depth, ']');
}

}  // namespace cutnode::tree
