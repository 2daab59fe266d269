// What the engine asks of a game's folder, beyond what the search does: a notation, and a way
// to open a position.
#pragma once

#include <concepts>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "games/expected.h"
#include "games/quote.h"
#include "games/source.h"
#include "games/words.h"
#include "search/game.h"
#include "search/selective/mate.h"

namespace cutnode {

struct GameInfo {
  std::string_view name;
  std::string_view summary;
  std::string_view position_notation;
  std::string_view move_notation;
  std::string_view value_meaning;
  std::string_view example;
  // If so, values are reported for the side to move; if not, for Max.
  bool has_winner = true;
  // Which parts of a Reading apply. If any does, the family's Open takes one.
  bool numbers_columns = false;
  bool counts_empties = false;
};

// All text is valid UTF-8, and an error's message gives the cause and the mend.
template <class G>
concept Notation = requires(const G& game, const typename G::State& state, Move move, Side side,
                            std::string_view text, std::span<const Move> history) {
  // The canonical name, with its variant: "connect4:8x7".
  { game.Name() } -> std::same_as<std::string>;
  { game.SideName(side) } -> std::convertible_to<std::string_view>;
  { game.MoveName(state, move) } -> std::same_as<std::string>;
  // A legal move of an unfinished game.
  { game.ParseMove(state, text) } -> std::same_as<absl::StatusOr<Move>>;
  // The canonical notation of `state`, which `history` reached.
  { game.Text(state, history) } -> std::same_as<std::string>;
  // Lines for a fixed-width font, each ending in a newline, with no control characters.
  { game.Draw(state) } -> std::same_as<std::string>;
};

// A position that has been read. A reader makes it at the game's start, or at the board that its
// text gives, and then plays the text's moves with Play or PlayMoves.
template <class G>
  requires Game<G> && Notation<G>
struct Setup {
  // Plays a legal move, and drops the answer that came with the position before it.
  void Play(Move move) {
    if (history.empty()) start = state;
    state = game.Play(state, move);
    if constexpr (EndsInMate<G>) state = game.AsRoot(state);
    history.push_back(move);
    expected = {};
  }

  G game;
  typename G::State state;
  std::vector<Move> history;  // Leads from `start` to `state`.
  Expected expected;
  typename G::State start = state;
  Warnings warnings;
};

// Whether a record of the game may go on from `state`. It may where an end must be claimed.
template <class G>
bool MayPlayOn(const G& game, const typename G::State& state) {
  if constexpr (requires { game.MayPlayOn(state); }) {
    return game.MayPlayOn(state);
  } else {
    return !std::ranges::empty(game.LegalMoves(state));
  }
}

// Plays the moves named by `texts`, and a forced pass that they leave out. An error gives the
// number of the move, from 1.
template <class G, class Texts>
absl::Status PlayMoves(const Texts& texts, Setup<G>& setup) {
  int number = 0;
  for (const std::string_view text : texts) {
    ++number;
    if constexpr (requires { setup.game.ImpliedMove(setup.state, text); }) {
      if (const std::optional<Move> pass = setup.game.ImpliedMove(setup.state, text))
        setup.Play(*pass);
    }
    const absl::StatusOr<Move> move =
        !MayPlayOn(setup.game, setup.state)
            ? absl::InvalidArgumentError("the game is already over; leave out the moves from here")
            : setup.game.ParseMove(setup.state, text);
    if (!move.ok()) return Prefixed("move " + std::to_string(number), move.status());
    setup.Play(*move);
  }
  return absl::OkStatus();
}

// The games that go by one name. `Setups` is a std::variant of Setup<G>, one for each type that
// serves some variant. `variant` is what follows the colon in the name, if anything.
template <class F>
concept Family = requires(std::string_view variant, Source source) {
  { F::kInfo } -> std::convertible_to<GameInfo>;
  { F::Open(variant, std::move(source)) } -> std::same_as<absl::StatusOr<typename F::Setups>>;
};

}  // namespace cutnode
