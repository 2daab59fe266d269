// Judges all moves of a position in one pass: which decide a test at once, and in what order the
// others are worth searching.
#pragma once

#include <cstddef>
#include <cstdint>

#include "games/connect4/position.h"
#include "games/connect4/rules.h"
#include "games/path.h"
#include "search/expansion.h"

namespace cutnode::connect4 {

template <class B>
struct Expansion {
  using Bits = typename B::Bits;
  static constexpr size_t kCapacity = B::kMaxWidth;

  size_t size() const { return count; }
  Move move(size_t index) const { return order[index]; }
  template <class G>
  Position<Bits> After(const G& /*game*/, const Position<Bits>& position, size_t index) const {
    const size_t column = order[index];
    return {{position.theirs(), position.all | cell[column], position.empty - 1},
            {position.waiter.threats & ~cell[column], their_reach[column]},
            {threats[column], own_reach[column]}};
  }

  // By column, for the safe moves; "own" is the player of the move.
  alignas(32) Bits cell[B::kMaxWidth];
  alignas(32) Bits threats[B::kMaxWidth];
  alignas(32) Bits own_reach[B::kMaxWidth];
  alignas(32) Bits their_reach[B::kMaxWidth];
  alignas(32) Bits replies[B::kMaxWidth];  // The safe ones.
  uint8_t order[B::kMaxWidth];             // The columns, best first.
  size_t count;
};

// The hot functions, compiled for one kind of processor.
template <class B>
struct Knowledge {
  static Knowledge For(Size size, Path path);

  // Fills the expansion as `Expands` in search/expansion.h requires.
  Verdict (*expand)(const B& board, const Position<typename B::Bits>& position, Value gamma,
                    Expansion<B>& expansion);
  Position<typename B::Bits> (*play)(const B& board, const Position<typename B::Bits>& position,
                                     typename B::Bits cell);
  Value (*evaluate)(const B& board, const Position<typename B::Bits>& position);
};

// Bounds that the next two moves show. `move` is set when they are exact.
template <class B>
[[gnu::always_inline]] inline Verdict Glance(const B& board,
                                             const Position<typename B::Bits>& position) {
  const auto playable = (position.all + board.bottom()) & board.cells();
  const int empty = position.empty;
  if (const auto wins = playable & position.mover.threats; wins != 0) {
    return {Bounds::Exactly(WinWith(empty)), static_cast<Move>(board.ColumnOf(wins))};
  }
  const auto safe = SafeCells(playable, position.waiter.threats);
  if (safe == 0) {
    const auto blocks = playable & position.waiter.threats;
    return {Bounds::Exactly(-WinWith(empty - 1)),
            static_cast<Move>(board.ColumnOf(blocks != 0 ? blocks : playable))};
  }
  return {{position.waiter.reach != 0 ? -WinWith(empty - 3) : 0,
           position.mover.reach != 0 ? WinWith(empty - 2) : 0},
          static_cast<Move>(board.ColumnOf(safe))};
}

}  // namespace cutnode::connect4
