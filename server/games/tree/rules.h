// The rules of an explicit tree. A move is a child's index.
//
// Immutable, and so thread-safe. Copies share the graph.
#pragma once

#include <memory>
#include <optional>
#include <ranges>
#include <utility>

#include "games/tree/graph.h"
#include "search/game.h"

namespace cutnode::tree {

class TreeRules {
 public:
  // A shared node that names no player can be reached with either side to move.
  struct State {
    NodeIndex node = kRoot;
    Side side = Side::kMax;
  };

  explicit TreeRules(Graph graph) : graph_(std::make_shared<const Graph>(std::move(graph))) {}

  const Graph& graph() const { return *graph_; }
  State Root() const { return Enter(kRoot, Side::kMax); }

  std::optional<Value> Outcome(const State& state) const {
    const Node& node = graph_->nodes[state.node];
    if (!node.leaf()) return std::nullopt;
    return state.side == Side::kMax ? Value{node.value} : -Value{node.value};
  }

  auto LegalMoves(const State& state) const {
    return std::views::iota(Move{0}, graph_->nodes[state.node].width);
  }

  State Play(const State& state, Move move) const {
    const Edge& edge = graph_->edges[graph_->nodes[state.node].first_edge + move];
    return Enter(edge.child, Opponent(state.side));
  }

  Side Mover(const State& state) const { return state.side; }

 private:
  State Enter(NodeIndex node, Side in_turn) const {
    return {node, graph_->nodes[node].player.value_or(in_turn)};
  }

  std::shared_ptr<const Graph> graph_;
};

static_assert(Rules<TreeRules>);

}  // namespace cutnode::tree
