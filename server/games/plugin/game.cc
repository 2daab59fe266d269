#include "games/plugin/game.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace cutnode::plugin {

Key PluginGame::KeyOf(const State& state) const {
  const char* bytes = state.bytes.data();
  StateBytes written;
  if (game().key != nullptr && !state.outcome) {
    std::memset(written.data(), 0, used_bytes());
    game().key(rules(), bytes, written.data());
    bytes = written.data();
  }
  // Each step is a permutation of all 128 bits, so keys of one block never collide.
  Key key;
  for (size_t at = 0; at < used_bytes(); at += kBlockBytes) {
    std::array<uint64_t, 2> block;
    std::memcpy(block.data(), bytes + at, kBlockBytes);
    key = MakeKey(key.index ^ block[0], key.check ^ block[1]);
  }
  return Extend(key, static_cast<uint64_t>(state.mover) + (state.outcome ? 2 : 0));
}

// The bytes that stand for the state in the table, and then the side to move.
std::string PluginGame::BookKey(const State& state) const {
  StateBytes written{};
  if (game().key != nullptr) game().key(rules(), state.bytes.data(), written.data());
  const StateBytes& bytes = game().key != nullptr ? written : state.bytes;
  return std::string(bytes.data(), variant().state_size()) + static_cast<char>(state.mover);
}

Bounds PluginGame::StaticBounds(const State& state) const {
  const Bounds whole{-variant().max_value(), variant().max_value()};
  if (game().bounds == nullptr || state.outcome) return whole;
  auto lower = static_cast<int32_t>(whole.lower);
  auto upper = static_cast<int32_t>(whole.upper);
  game().bounds(rules(), state.bytes.data(), &lower, &upper);
  const Bounds bounds = whole & Bounds{lower, upper};
  if (bounds.lower <= bounds.upper) return state.mover == Side::kMax ? bounds : -bounds;
  variant().Blame(fmt::format("`bounds` gives {} to {}, which holds no value", lower, upper));
  return whole;
}

MoveList PluginGame::OrderedMoves(const State& state) const {
  MoveList list = LegalMoves(state);
  if (game().priority == nullptr || list.size() < 2) return list;
  SortByPriority(list, [&](Move move) {
    return move == kVoidMove ? 0 : game().priority(rules(), state.bytes.data(), move);
  });
  return list;
}

Value PluginGame::Evaluate(const State& state) const {
  if (game().evaluate == nullptr || state.outcome) return 0;
  const double guess = game().evaluate(rules(), state.bytes.data());
  if (std::isnan(guess)) return 0;
  const Value value = std::lround(std::clamp<double>(guess, -CUTNODE_MAX_VALUE, CUTNODE_MAX_VALUE) *
                                  kEvaluationScale);
  return state.mover == Side::kMax ? value : -value;
}

std::string PluginGame::Text(const State& /*state*/, std::span<const Move> history) const {
  std::string text = board_;
  State state = start_;
  for (const Move move : history) {
    if (!text.empty()) text += ' ';
    text += MoveName(state, move);
    state = Play(state, move);
  }
  return text;
}

absl::StatusOr<Setup<PluginGame>> ReadPosition(std::shared_ptr<const Variant> variant,
                                               std::string_view text) {
  const NamedRules rules(std::move(variant));
  const absl::StatusOr<Transcript> transcript = rules.Split(text);
  if (!transcript.ok()) return transcript.status();
  Setup<PluginGame> setup{.game = {rules, *transcript}, .state = transcript->start};
  const absl::Status played = PlayMoves(transcript->moves, setup);
  absl::Status status = rules.fault().status();
  status.Update(played);
  if (!status.ok()) return status;
  return setup;
}

}  // namespace cutnode::plugin
