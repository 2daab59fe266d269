// Proving through the engine in tests, and random trees with their own minimax.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "proof/checker/verification.h"
#include "tests/search/requests.h"

namespace cutnode::proof {

inline absl::StatusOr<Built> TryProof(Engine& engine, PositionRequest position,
                                      const Trial& trial = {}, Budget budget = {},
                                      const StopSignal& stop = {}) {
  SearchRequest request{std::move(position), std::string(trial.algorithm), trial.options};
  request.proof = std::move(budget);
  return engine.Search(std::move(request), stop).value().proof.value();
}

// The claim of a file that passes the checker.
inline std::optional<Bounds> ProvenClaim(const std::string& file) {
  const absl::StatusOr<Verification> verification = Verify(file);
  if (!verification.ok() || verification->ruling.fault) return std::nullopt;
  return verification->claim;
}

// With shared nodes, sides that move twice, and ties.
class RandomTree {
 public:
  struct Place {
    uint32_t node = 0;
    Side side = Side::kMax;
  };

  RandomTree(int size, Dice& dice) : nodes_(size) {
    const bool extreme = dice.OneIn(8);
    for (int index = 0; index < size; ++index) {
      Node& node = nodes_[index];
      if (dice.OneIn(3)) node.player = dice.Pick({Side::kMax, Side::kMin});
      node.value = extreme ? dice.Pick({INT32_MIN, INT32_MAX, 0})
                           : static_cast<int32_t>(dice.Between(-3, 3));
      if (index + 1 == size || (index > 0 && dice.OneIn(4))) continue;
      node.children.resize(dice.Between(1, 4));
      for (uint32_t& child : node.children)
        child = dice.Between(index + 1, std::min(index + 8, size - 1));
    }
  }

  FlatTree Flat() const {
    FlatTree flat;
    for (const Node& node : nodes_) {
      flat.children.insert(flat.children.end(), node.children.begin(), node.children.end());
      flat.nodes.push_back(
          {.children_end = static_cast<uint32_t>(flat.children.size()),
           .value = node.children.empty() ? std::optional(node.value) : std::nullopt,
           .player = node.player});
    }
    return flat;
  }

  Place Root() const { return {0, nodes_[0].player.value_or(Side::kMax)}; }
  size_t Width(Place place) const { return nodes_[place.node].children.size(); }
  Place Child(Place place, size_t move) const {
    const uint32_t child = nodes_[place.node].children[move];
    return {child, nodes_[child].player.value_or(Opponent(place.side))};
  }

  // For Max.
  Value Minimax(Place place) const {
    if (Width(place) == 0) return nodes_[place.node].value;
    std::vector<Value> values(Width(place));
    for (size_t move = 0; move < values.size(); ++move) values[move] = Minimax(Child(place, move));
    return place.side == Side::kMax ? std::ranges::max(values) : std::ranges::min(values);
  }

 private:
  struct Node {
    std::vector<uint32_t> children;
    int32_t value = 0;
    std::optional<Side> player;
  };

  std::vector<Node> nodes_;
};

}  // namespace cutnode::proof
