// Random ragged trees, and the papers' definitions on them, written out with no thought for speed.
#pragma once

#include <algorithm>
#include <cstdint>
#include <random>
#include <string>
#include <vector>

#include "search/value.h"

namespace cutnode {

struct Model {
  using Path = std::vector<std::string>;

  bool max = true;
  Value value = 0;
  bool closed = false;  // Of a leaf: it has been evaluated.
  std::vector<Model> children;

  // Few distinct values make many ties. Every other tree has sides that move twice.
  static Model Random(unsigned seed) {
    std::mt19937 random(seed);
    return Grow(random, seed % 4 != 3, 1 + seed % 5, 2 + seed % 7, seed / 4 % 2 == 1);
  }

  std::string Json() const {
    if (children.empty()) return std::to_string(value);
    std::string text = max ? R"({"player":"max","children":[)" : R"({"player":"min","children":[)";
    for (const Model& child : children) text += child.Json() + ",";
    text.back() = ']';
    return text + "}";
  }

  // Moves the leaves to the two ends of the range of values.
  void Stretch() {
    value = value < 0 ? INT32_MIN + 2 + value : INT32_MAX - value;
    for (Model& child : children) child.Stretch();
  }

  Model& At(const Path& path) {
    Model* node = this;
    for (const std::string& move : path) node = &node->children.at(std::stoul(move));
    return *node;
  }

  Value Minimax() const {
    return Fold([](const Model& leaf) { return leaf.value; });
  }

  // f- and f+.
  Bounds F() const {
    return {Fold([](const Model& leaf) { return leaf.closed ? leaf.value : -kInfinity; }),
            Fold([](const Model& leaf) { return leaf.closed ? leaf.value : kInfinity; })};
  }

  // h- and h+, from the brothers of the nodes on the path: formulas 4.5 and 4.6 of the theory.
  Bounds H(const Path& path) const {
    Bounds h;
    const Model* node = this;
    for (const std::string& move : path) {
      const Model* next = &node->children.at(std::stoul(move));
      for (const Model& brother : node->children) {
        if (&brother == next) continue;
        h = h &
            (node->max ? Bounds{.lower = brother.F().lower} : Bounds{.upper = brother.F().upper});
      }
      node = next;
    }
    return h & node->F();
  }

 private:
  static Model Grow(std::mt19937& random, bool max, unsigned depth, unsigned values, bool twice) {
    Model node{.max = max, .value = static_cast<Value>(random() % values) - 2};
    for (unsigned width = depth == 0 ? 0 : 1 + random() % 4; width > 0; --width) {
      const bool again = twice && random() % 4 == 0;
      const unsigned below = random() % 6 == 0 ? 0 : depth - 1;
      node.children.push_back(Grow(random, again == max, below, values, twice));
    }
    return node;
  }

  Value Fold(Value (*of_leaf)(const Model&)) const {
    if (children.empty()) return of_leaf(*this);
    Value best = children.front().Fold(of_leaf);
    for (size_t index = 1; index < children.size(); ++index) {
      const Value next = children[index].Fold(of_leaf);
      best = max ? std::max(best, next) : std::min(best, next);
    }
    return best;
  }
};

}  // namespace cutnode
