#include "tests/search/toy_tree.h"

#include <algorithm>
#include <atomic>
#include <utility>

namespace cutnode {
namespace {

class Grower {
 public:
  Grower(ToyTree& tree, Dice& dice) : tree_(tree), dice_(dice) {}

  ToyTree::State Grow(Side mover, int height) {
    std::vector<ToyTree::State> children(dice_.Between(1, most_children_));
    for (ToyTree::State& child : children) child = Child(mover, height - 1);
    const ToyTree::State state = tree_.Inner(mover, children);
    tree_.node(state).estimate = RandomValue();
    if (bounded_ && dice_.OneIn(2)) Bound(tree_.node(state));
    grown_.push_back(state);
    return state;
  }

 private:
  ToyTree::State Child(Side parent, int height) {
    if (height == 0 || (ragged_ && dice_.OneIn(5))) return tree_.Leaf(RandomValue());
    if (shared_ && !grown_.empty() && dice_.OneIn(3)) {
      const ToyTree::State old = dice_.Pick(grown_);
      if (tree_.Height(old) <= height) return old;
    }
    return Grow(repeats_ && dice_.OneIn(3) ? parent : Opponent(parent), height);
  }

  Value RandomValue() {
    if (extreme_ && !dice_.OneIn(4)) {
      return dice_.OneIn(2) ? INT32_MIN + dice_.Between(0, 1) : INT32_MAX - dice_.Between(0, 1);
    }
    return dice_.Between(-spread_, spread_);
  }

  // The mover's lower bound must be attained by the first move.
  void Bound(ToyTree::Node& node) {
    const Value first = tree_.node(node.children.front()).value;
    node.bounds = node.bounds & Bounds{std::min(first, node.value) - dice_.Between(0, 2),
                                       std::max(first, node.value) + dice_.Between(0, 2)};
  }

  ToyTree& tree_;
  Dice& dice_;
  const int64_t most_children_ = dice_.Between(2, 4);
  const Value spread_ = dice_.Pick<Value>({1, 5, 100, INT32_MAX});
  const bool extreme_ = dice_.OneIn(4);
  const bool ragged_ = dice_.OneIn(2);
  const bool shared_ = dice_.OneIn(2);
  const bool repeats_ = dice_.OneIn(2);
  const bool bounded_ = dice_.OneIn(3);
  std::vector<ToyTree::State> grown_;
};

}  // namespace

ToyTree::ToyTree() {
  static std::atomic<uint64_t> trees = 0;
  identity_ = MakeKey(++trees, 0x746f79);  // "toy"
}

ToyTree ToyTree::Random(Dice& dice, int height) {
  ToyTree tree;
  Grower(tree, dice).Grow(dice.Pick({Side::kMax, Side::kMin}), height);
  return tree;
}

ToyTree::State ToyTree::Leaf(Value for_max) {
  nodes_.push_back({.mover = nodes_.size() % 2 == 0 ? Side::kMax : Side::kMin, .value = for_max});
  return root();
}

ToyTree::State ToyTree::Inner(Side mover, std::vector<State> children) {
  Node node{.mover = mover, .value = nodes_[children.front()].value};
  for (const State child : children) {
    const Value value = nodes_[child].value;
    node.value = mover == Side::kMax ? std::max(node.value, value) : std::min(node.value, value);
    node.height = std::max(node.height, nodes_[child].height + 1);
  }
  node.children = std::move(children);
  nodes_.push_back(std::move(node));
  return root();
}

ToyTree::State ToyTree::Fan(Side mover, const std::vector<Value>& leaves) {
  std::vector<State> children;
  children.reserve(leaves.size());
  for (const Value value : leaves) children.push_back(Leaf(value));
  return Inner(mover, std::move(children));
}

}  // namespace cutnode
