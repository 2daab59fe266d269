// The rules of a generated tree: each node is computed from its parent when it is visited.
//
// Immutable, and so thread-safe. docs/trees.md gives the algorithm, which may not change.
#pragma once

#include <cstdint>
#include <optional>
#include <ranges>

#include "games/generated/node_id.h"
#include "games/generated/parameters.h"
#include "search/game.h"

namespace cutnode::generated {

// Keeps this thread busy for that much processor time.
void Burn(uint32_t microseconds);

class GeneratedRules {
 public:
  struct State {
    NodeId id;
    // For Max. At a leaf, its value. Above: 0 (independent), the sum so far (incremental), or the
    // minimax value (prescribed).
    int32_t value = 0;
    uint16_t height = 0;
    Side side = Side::kMax;
  };

  // `parameters` come from Resolve.
  explicit GeneratedRules(const Parameters& parameters);

  const Parameters& parameters() const { return parameters_; }
  State Root() const;

  std::optional<Value> Outcome(const State& state) const {
    if (state.height > 0) return std::nullopt;
    if (parameters_.leaf_cost_us > 0) Burn(parameters_.leaf_cost_us);
    return ForMover(state, state.value);
  }

  auto LegalMoves(const State& state) const {
    return std::views::iota(Move{0}, state.height > 0 ? Width(state.id) : 0);
  }

  State Play(const State& state, Move move) const {
    const NodeId child = state.id.Child(move);
    return {.id = child,
            .value = static_cast<int32_t>(state.value + Change(state, move, child)),
            .height = static_cast<uint16_t>(state.height - 1),
            .side = Opponent(state.side)};
  }

  Side Mover(const State& state) const { return state.side; }

 protected:
  static Value ForMover(const State& state, Value for_max) {
    return state.side == Side::kMax ? for_max : -for_max;
  }

  // first_best in units of 1 / kCertain.
  uint64_t first_best_odds() const { return first_best_odds_; }

 private:
  static constexpr uint64_t kCertain = uint64_t{1} << 32;

  uint32_t Width(NodeId id) const {
    const uint32_t spread = parameters_.max_width - parameters_.min_width;
    if (spread == 0) return parameters_.min_width;
    return parameters_.min_width + static_cast<uint32_t>(id.Random(Purpose::kWidth, spread + 1));
  }

  Move BestMove(NodeId id) const {
    if (id.Random(Purpose::kFirstIsBest, kCertain) < first_best_odds_) return 0;
    const uint32_t others = Width(id) - 1;
    return others == 0 ? 0 : 1 + static_cast<Move>(id.Random(Purpose::kBest, others));
  }

  // What a move adds to State::value.
  Value Change(const State& parent, Move move, NodeId child) const {
    if (parameters_.model == Model::kPrescribed) {
      if (move == BestMove(parent.id)) return 0;
      const auto loss = static_cast<Value>(1 + child.Random(Purpose::kValue, parameters_.range));
      return ForMover(parent, -loss);
    }
    if (parameters_.model == Model::kIndependent && parent.height > 1) return 0;
    return child.RandomAroundZero(Purpose::kValue, parameters_.range);
  }

  Parameters parameters_;
  uint64_t first_best_odds_;
};

static_assert(Rules<GeneratedRules>);

}  // namespace cutnode::generated
