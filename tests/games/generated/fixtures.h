// Opening and walking generated trees in tests.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include "games/generated/family.h"

namespace cutnode::generated {

using Opened = Setup<GeneratedGame>;
using State = GeneratedGame::State;

inline Opened MustOpen(Source source) {
  auto setups = GeneratedFamily::Open("", std::move(source));
  if (!setups.ok()) throw std::runtime_error(setups.status().ToString());
  return std::get<0>(*setups);
}

inline Value ForMax(const GeneratedGame& game, const State& state, Value value) {
  return game.Mover(state) == Side::kMax ? value : -value;
}

// The tree's leaves, in the notation of explicit trees.
inline std::string Expand(const GeneratedGame& game, const State& state) {
  if (const auto outcome = game.Outcome(state))
    return std::to_string(ForMax(game, state, *outcome));
  std::string text;
  for (const Move move : game.LegalMoves(state)) {
    text += move == 0 ? '[' : ',';
    text += Expand(game, game.Play(state, move));
  }
  return text + "]";
}

inline std::string Expand(Source source) {
  const Opened opened = MustOpen(std::move(source));
  return Expand(opened.game, opened.state);
}

}  // namespace cutnode::generated
