#include "games/plugin/rules.h"

#include <fmt/core.h>

#include <cstdlib>
#include <cstring>

namespace cutnode::plugin {

static_assert(cutnode::Rules<Rules> && CUTNODE_MAX_STATE_SIZE % kBlockBytes == 0);

Rules::State Rules::Start() const {
  StateBytes bytes{};
  game().start(rules(), bytes.data());
  return StartAt(bytes);
}

Rules::State Rules::StartAt(const StateBytes& bytes) const {
  State state{.moves_left = variant_->max_length(), .bytes = bytes};
  Complete(state);
  return state;
}

MoveList Rules::LegalMoves(const State& state) const {
  if (state.outcome) return {};
  MoveBuffer moves;
  const size_t count = game().moves(rules(), state.bytes.data(), moves.data());
  if (count >= 1 && count <= CUTNODE_MAX_MOVES) return {moves.begin(), moves.begin() + count};
  variant_->Blame(
      count == 0 ? "`moves` lists none, but `outcome` says that the game goes on; a pass is a move"
                 : fmt::format("`moves` lists {}, and the limit is {}", count, CUTNODE_MAX_MOVES));
  return {kVoidMove};
}

Rules::State Rules::Play(const State& state, Move move) const {
  State child;
  child.moves_left = state.moves_left - 1;
  std::memcpy(child.bytes.data(), state.bytes.data(), used_bytes_);
  if (move == kVoidMove) {
    Abort(child, "`moves` lists UINT32_MAX, which is no move");
  } else {
    game().play(rules(), child.bytes.data(), move);
    Complete(child);
  }
  return child;
}

void Rules::Complete(State& state) const {
  const int player = game().player(rules(), state.bytes.data());
  if (player != 0 && player != 1) {
    return Abort(state, fmt::format("`player` gives {}, which is neither 0 nor 1", player));
  }
  state.mover = player == 0 ? Side::kMax : Side::kMin;
  int32_t value = 0;
  if (game().outcome(rules(), state.bytes.data(), &value) == 0) {
    if (state.moves_left > 0) return;
    return Abort(state, fmt::format("a game is not over after its max_length of {} moves; if play "
                                    "can repeat, count the moves in the state and end it",
                                    variant_->max_length()));
  }
  if (std::abs(Value{value}) > variant_->max_value()) {
    return Abort(state, fmt::format("`outcome` gives {}, beyond its max_value of {}", value,
                                    variant_->max_value()));
  }
  state.outcome = player == 0 ? value : -value;
}

void Rules::Abort(State& state, std::string_view breach) const {
  variant_->Blame(breach);
  state.mover = Side::kMax;
  state.outcome = 0;
}

}  // namespace cutnode::plugin
