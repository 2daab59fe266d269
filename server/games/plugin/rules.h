// A plugin's rules, held to their contract.
//
// Whatever answers the plugin settles on, these are the rules of some finite game with values in
// range, so no algorithm can hang or crash on them: where it breaks its contract, the game ends in
// a draw. That also raises the variant's fault, so nobody is told of the draw.
#pragma once

#include <cutnode/plugin.h>

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>

#include "absl/container/inlined_vector.h"
#include "games/plugin/variant.h"
#include "search/game.h"

namespace cutnode::plugin {

// States are copied and hashed in blocks of this size, with zeros after the plugin's bytes.
inline constexpr size_t kBlockBytes = sizeof(Key);

// Stands in for the moves of an unfinished game that has none.
inline constexpr Move kVoidMove = UINT32_MAX;

using MoveList = absl::InlinedVector<Move, 32>;
// With room to spare, so that a plugin that lists too many moves lives to be told.
using MoveBuffer = std::array<Move, 4 * CUTNODE_MAX_MOVES>;

// Only the blocks that the variant needs are set.
struct alignas(std::max_align_t) StateBytes : std::array<char, CUTNODE_MAX_STATE_SIZE> {};

class Rules {
 public:
  struct State {
    std::optional<Value> outcome;
    int moves_left;
    Side mover;
    StateBytes bytes;
  };

  explicit Rules(std::shared_ptr<const Variant> variant)
      : variant_(std::move(variant)),
        used_bytes_((variant_->state_size() + kBlockBytes - 1) / kBlockBytes * kBlockBytes) {}

  const Variant& variant() const { return *variant_; }
  const Fault& fault() const { return variant_->fault(); }

  State Start() const;
  // A game that starts from these bytes.
  State StartAt(const StateBytes& bytes) const;

  std::optional<Value> Outcome(const State& state) const { return state.outcome; }
  Side Mover(const State& state) const { return state.mover; }
  // In the plugin's order.
  MoveList LegalMoves(const State& state) const;
  State Play(const State& state, Move move) const;

  std::string_view Pack(const State& state) const {
    return {state.bytes.data(), variant_->state_size()};
  }

 protected:
  const cutnode_game& game() const { return variant_->game(); }
  const void* rules() const { return variant_->rules(); }
  size_t used_bytes() const { return used_bytes_; }

 private:
  // Fills in the rest of a state from its bytes and its moves left.
  void Complete(State& state) const;
  [[gnu::cold]] void Abort(State& state, std::string_view breach) const;

  std::shared_ptr<const Variant> variant_;
  size_t used_bytes_;
};

}  // namespace cutnode::plugin
