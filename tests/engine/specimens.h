// Small random positions of each kind of game, with their true values.
#pragma once

#include <fmt/format.h>

#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "games/connect4/family.h"
#include "games/generated/family.h"
#include "games/tree/family.h"
#include "tests/search/oracle.h"
#include "tests/search/requests.h"

namespace cutnode {

// By plain minimax. Values are for the side to move.
struct Specimen {
  struct Option {
    std::string move;
    Value value;
    std::vector<double> estimates;  // By depth, from 1.
  };
  static constexpr int kEstimatedDepths = 3;

  const Option& Of(const std::string& move) const {
    return options.at(std::ranges::find(options, move, &Option::move) - options.begin());
  }
  PositionRequest Request(std::vector<std::string> moves = {}) const {
    return {game, text, std::move(moves)};
  }

  std::string game;
  std::string text;
  Value sign = 1;  // From reported values to the mover's.
  std::vector<Option> options;
};

template <Family F>
Specimen Examine(const std::string& variant, std::string text) {
  Specimen specimen{std::string(F::kInfo.name) + (variant.empty() ? "" : ":") + variant,
                    std::move(text)};
  const auto setup = std::get<0>(F::Open(variant, specimen.text).value());
  using G = decltype(setup.game);
  const G& game = setup.game;
  if (!F::kInfo.has_winner && game.Mover(setup.state) == Side::kMin) specimen.sign = -1;
  Oracle oracle(game);
  for (const Move move : game.LegalMoves(setup.state)) {
    Specimen::Option option{game.MoveName(setup.state, move), oracle.ValueOf(setup.state, move)};
    const auto child = game.Play(setup.state, move);
    for (int depth = 0; depth < Specimen::kEstimatedDepths; ++depth) {
      const Value scaled = SeenFrom(game, setup.state, child, ValueAtDepth(game, child, depth));
      option.estimates.push_back(static_cast<double>(scaled) / EvaluationScale<G>());
    }
    specimen.options.push_back(std::move(option));
  }
  return specimen;
}

// Ragged, with ties and with sides that move twice.
inline std::string RandomTree(Dice& dice, int height, bool root = true) {
  if (!root && (height == 0 || dice.OneIn(5))) return std::to_string(dice.Between(-4, 4));
  std::vector<std::string> children(dice.Between(1, 4));
  for (std::string& child : children) child = RandomTree(dice, height - 1, false);
  return fmt::format(R"({{"player": "{}", "children": [{}]}})", dice.Pick({"max", "min"}),
                     fmt::join(children, ","));
}

// An unfinished game on 5x4, of that many moves.
inline std::string RandomColumns(Dice& dice, size_t length) {
  std::string text;
  for (;;) {
    const Description now = Engine::Describe({"connect4:5x4", text}).value();
    if (now.legal_moves.empty()) {
      text.clear();
    } else if (text.size() == length) {
      return text;
    } else {
      text += dice.Pick(now.legal_moves);
    }
  }
}

inline Specimen RandomSpecimen(Dice& dice) {
  if (dice.OneIn(3)) return Examine<connect4::Connect4Family>("5x4", RandomColumns(dice, 11));
  if (dice.OneIn(2)) return Examine<tree::TreeFamily>("", RandomTree(dice, 5));
  return Examine<generated::GeneratedFamily>(
      "", fmt::format("model={},width=1..5,depth={},range={},seed={}",
                      dice.Pick(generated::kModelNames), dice.Between(1, 6), dice.Pick({1, 10}),
                      dice.Between(0, 1'000'000)));
}

}  // namespace cutnode
