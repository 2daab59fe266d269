// Where the search asks for values that were proven before it began.
#pragma once

#include <concepts>
#include <limits>
#include <string>
#include <string_view>

#include "search/game.h"

namespace cutnode {

// A game whose values do not depend on the path may have books.
template <class G>
concept HasBooks = requires(const G& game, const typename G::State& state) {
  // Of an unfinished game, and no hash: states with equal keys have equal values for their sides to
  // move. All keys of one board have one length. Books are kept for good, so keys never change.
  { game.BookKey(state) } -> std::same_as<std::string>;
};

// Proven bounds for one game and board. Thread-safe.
class Book {
 public:
  virtual ~Book() = default;

  // For the side to move, and infinite if the position is not in the book, or if its
  // entries contradict each other.
  template <Game G>
  Bounds LookUp([[maybe_unused]] const G& game,
                [[maybe_unused]] const typename G::State& state) const {
    if constexpr (HasBooks<G>) {
      if (LengthOf(game, state) >= min_length_) [[unlikely]] {
        return OnSteps<G>(Find(game.BookKey(state)));
      }
    }
    return {};
  }

 protected:
  // The driver relies on every bound being a value that the game can have.
  template <Game G>
  static Bounds OnSteps(Bounds bounds) {
    if constexpr (StepsValues<G>) {
      const auto round_up = [](Value v) {
        return v + (G::kValueStep - v % G::kValueStep) % G::kValueStep;
      };
      bounds = {round_up(bounds.lower), -round_up(-bounds.upper)};
    }
    return bounds.lower <= bounds.upper ? bounds : Bounds{};
  }

  virtual Bounds Find(std::string_view key) const = 0;

  // No entry is nearer to the end of the game, so most nodes need no key.
  int min_length_ = std::numeric_limits<int>::max();
};

}  // namespace cutnode
