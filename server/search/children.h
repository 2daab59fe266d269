// A node's children, and the order in which they are searched.
#pragma once

#include <cstddef>
#include <optional>
#include <ranges>

#include "search/game.h"

namespace cutnode {

template <Game G>
auto MovesInOrder(const G& game, const typename G::State& state) {
  if constexpr (OrdersMoves<G>) {
    return game.OrderedMoves(state);
  } else {
    return game.LegalMoves(state);
  }
}

// Every legal move, in search order.
template <Game G>
class AllChildren {
 public:
  using State = typename G::State;

  AllChildren(const G& game, const State& state) : moves_(MovesInOrder(game, state)) {}

  size_t size() const { return std::ranges::size(moves_); }
  Move move(size_t index) const { return std::ranges::begin(moves_)[index]; }
  State After(const G& game, const State& state, size_t index) const {
    return game.Play(state, move(index));
  }

 private:
  decltype(MovesInOrder(std::declval<const G&>(), std::declval<const State&>())) moves_;
};

// The index of `move` among `children`, or 0. So a move from the table is never played unchecked.
template <class Children>
size_t IndexOrFirst(const Children& children, std::optional<Move> move) {
  if (!move) return 0;
  for (size_t index = 0; index < children.size(); ++index) {
    if (children.move(index) == *move) return index;
  }
  return 0;
}

// The index of the child that is searched at `turn`, when the one at `promoted` goes first.
constexpr size_t IndexAt(size_t turn, size_t promoted) {
  return turn == 0 ? promoted : turn - static_cast<size_t>(turn <= promoted);
}

}  // namespace cutnode
