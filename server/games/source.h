// The forms in which a position can be given. Nothing here has been validated.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "search/value.h"

namespace cutnode {

// An explicit tree as a list of nodes, the root first.
struct FlatTree {
  struct Node {
    // This node's children and name end here in `children` and `names`, and start where those of
    // the node before it end.
    uint32_t children_end = 0;
    uint32_t name_end = 0;
    std::optional<int32_t> value;  // For Max.
    std::optional<Side> player;
  };

  std::vector<Node> nodes;
  std::vector<uint32_t> children;
  std::string names;
};

// A generated tree. An absent field takes its default.
struct GeneratorSpec {
  enum class Model : uint8_t { kIndependent, kIncremental, kPrescribed };

  std::optional<Model> model;
  std::optional<uint32_t> width;
  std::optional<uint32_t> max_width;
  std::optional<uint32_t> depth;
  std::optional<uint64_t> seed;
  std::optional<int32_t> value;
  std::optional<double> first_best;
  std::optional<uint32_t> range;
  std::optional<uint32_t> leaf_cost_us;
};

// How to read a text, where the text itself cannot say. Each applies to one game.
struct Reading {
  bool columns_from_zero = false;  // Connect Four: also for moves that are given later.
  std::optional<int> empties;      // Othello: stop the game where so many squares are empty.
};

// Text is borrowed for as long as the call that reads it. Empty text is the game's start.
using Source = std::variant<std::string_view, FlatTree, GeneratorSpec>;

}  // namespace cutnode
