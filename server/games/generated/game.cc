#include "games/generated/game.h"

#include <initializer_list>

#include "fmt/format.h"
#include "games/generated/spec_text.h"

namespace cutnode::generated {

Key GeneratedGame::Identity() const {
  constexpr uint64_t kTag = 0x67656e6572617465;  // "generate"
  const Parameters& p = parameters();
  // The seed goes in first: a later word of 64 free bits could cancel half of the key.
  Key key = MakeKey(p.seed, kTag);
  for (const uint64_t word : std::initializer_list<uint64_t>{
           first_best_odds(), static_cast<uint32_t>(p.value), p.range, p.min_width, p.max_width,
           p.depth, static_cast<uint64_t>(p.model)}) {
    key = Extend(key, word);
  }
  return key;
}

// The whole state, with the high byte of each number first.
std::string GeneratedGame::BookKey(const State& state) const {
  const uint64_t rest = uint64_t{static_cast<uint32_t>(state.value)} << 32 | state.height;
  std::string key;
  for (const uint64_t word : {state.id.older, state.id.newer, rest}) {
    for (int shift = 56; shift >= 0; shift -= 8) key += static_cast<char>(word >> shift);
  }
  return key;
}

std::string GeneratedGame::BookShelf() const {
  Parameters tree = parameters();
  tree.leaf_cost_us = 0;
  return Name() + ' ' + WriteSpec(tree, {});
}

int GeneratedGame::PollInterval() const {
  constexpr int kPollUs = 5;
  const auto cost = static_cast<int>(parameters().leaf_cost_us);
  return cost == 0 ? kDefaultPollInterval : std::max(1, kPollUs / cost);
}

// A probe sees about the square root of a subtree's leaves. A small tree is stored whole.
int GeneratedGame::LowestHeightWorthStoring() const {
  constexpr uint64_t kMaxUnstoredLeaves = 512;
  if (parameters().leaf_cost_us != 0) return 0;
  int height = 0;
  for (uint64_t leaves = 1; leaves <= kMaxUnstoredLeaves; leaves *= parameters().max_width) {
    if (3 * (height + 1) > static_cast<int>(parameters().depth)) break;
    ++height;
  }
  return height;
}

absl::StatusOr<Move> GeneratedGame::ParseMove(const State& state, std::string_view text) const {
  return ParseIndex(text, LegalMoves(state).size());
}

std::string GeneratedGame::Text(const State& /*state*/, std::span<const Move> history) const {
  return WriteSpec(parameters(), history);
}

std::string GeneratedGame::Draw(const State& state) const {
  if (state.height == 0) return fmt::format("Leaf: {}\n", state.value);
  return fmt::format("{} (width {}, depth {})\n", SideName(state.side), LegalMoves(state).size(),
                     state.height);
}

}  // namespace cutnode::generated
