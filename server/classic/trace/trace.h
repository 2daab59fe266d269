// What a traced search did. All values are for Max, the side that the result's values are for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "search/algorithm.h"
#include "search/options.h"

namespace cutnode {

// Together these keep a result within the 4 MiB that gRPC clients accept by default.
inline constexpr size_t kMaxTraceNodes = 20'000;
inline constexpr size_t kMaxTraceOperators = 50'000;
inline constexpr size_t kMaxTraceTextBytes = 1'250'000;  // Of moves, in nodes and leaves' paths.

// A place in the tree. A position that two lines reach is two nodes.
struct TraceNode {
  enum class Type : uint8_t { kUnknown, kPv, kCut, kAll };

  uint32_t parent = 0;  // The root is its own.
  Move move = 0;
  std::string name;  // Of the move.
  bool max = true;
  size_t width = 0;
  bool visited = false;
  bool expanded = false;       // A child was visited.
  bool transposition = false;  // The table had a bound from another line.

  // What is known of it without its children: a terminal's value, the game's static bounds, and
  // those of a transposition.
  Bounds own;
  Bounds f;  // f- and f+ when the trace ends.
  Bounds h;  // h- and h+ when it was expanded, or else when it was first visited.

  // Of its first visit.
  Window window;
  Type predicted = Type::kUnknown;
  Type actual = Type::kUnknown;

  bool in_max_tree = false;  // The solution tree that proves the root's f+.
  bool in_min_tree = false;

  bool alive() const { return h.lower < h.upper; }
};

struct TraceLeaf {
  uint32_t node = 0;
  Value value = 0;
};

struct TraceOperator {
  int number = 0;  // Stockman's, from 1 to 6.
  uint32_t node = 0;
  Value merit = 0;
};

struct Trace {
  // The root first, each node after its parent, and brothers in the order of their first visits.
  // Those that were never visited come last.
  std::vector<TraceNode> nodes;
  std::vector<TraceLeaf> leaves;  // Once each, in the order of first evaluation.
  std::vector<TraceOperator> operators;
  int depth = kToTheEnd;
  bool cut_short = false;  // It met one of its limits, and shows the search up to there.

  bool IsCritical(const TraceNode& node) const {
    return nodes.front().f.exact() && node.in_max_tree && node.in_min_tree;
  }
  // The names of the moves from the root.
  std::vector<std::string> PathTo(uint32_t node) const {
    std::vector<std::string> reversed;
    for (; node != 0; node = nodes[node].parent) reversed.push_back(nodes[node].name);
    return {reversed.rbegin(), reversed.rend()};
  }
};

}  // namespace cutnode
