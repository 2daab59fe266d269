// A game that tests build node by node, and whose search they can watch and disturb.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <ranges>
#include <string>
#include <vector>

#include "search/game.h"
#include "tests/search/trial.h"

namespace cutnode {

class ToyTree {
 public:
  using State = size_t;

  struct Node {
    Side mover = Side::kMax;
    std::vector<State> children;
    int height = 0;
    // The rest is for Max.
    Value value = 0;
    Value estimate = 0;
    Bounds bounds{INT32_MIN, INT32_MAX};
  };

  ToyTree();
  // Ragged, with shared nodes, ties, extreme values, sides that move twice, misleading estimates
  // and static bounds, each in some of the trees.
  static ToyTree Random(Dice& dice, int height = 6);

  // Children come first, and the last node is the root.
  State Leaf(Value for_max);
  State Inner(Side mover, std::vector<State> children);
  State Fan(Side mover, const std::vector<Value>& leaves);
  State root() const { return nodes_.size() - 1; }
  Node& node(State state) { return nodes_[state]; }

  std::optional<Value> Outcome(State state) const {
    if (on_visit) on_visit(state);
    if (!nodes_[state].children.empty()) return std::nullopt;
    return Sign(state) * nodes_[state].value;
  }
  auto LegalMoves(State state) const {
    return std::views::iota(Move{0}, static_cast<Move>(nodes_[state].children.size()));
  }
  State Play(State state, Move move) const { return nodes_[state].children.at(move); }
  Side Mover(State state) const { return nodes_[state].mover; }

  Key KeyOf(State state) const {
    return MakeKey(keys_by_value ? nodes_[state].value : state, Sign(state));
  }
  Key Identity() const { return identity_; }
  int Height(State state) const { return nodes_[state].height; }
  Bounds StaticBounds(State state) const {
    return Sign(state) > 0 ? nodes_[state].bounds : -nodes_[state].bounds;
  }
  Value Evaluate(State state) const { return Sign(state) * nodes_[state].estimate; }
  std::string Label(State state) const { return std::to_string(state); }

  // Called by whichever thread visits a node below the root.
  std::function<void(State)> on_visit;
  // Unlike nodes then share entries, which is sound for exact searches.
  bool keys_by_value = false;

 private:
  Value Sign(State state) const { return Mover(state) == Side::kMax ? 1 : -1; }

  std::vector<Node> nodes_;
  Key identity_;
};

static_assert(Game<ToyTree> && Evaluates<ToyTree>);

}  // namespace cutnode
